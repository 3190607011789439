package io.github.cputimed.autoconfigure;

import io.github.cputimed.autoconfigure.internal.app.TimedApplication;
import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimers;
import io.github.cputimed.autoconfigure.internal.auto.web.jersey.JerseyRoutes;
import io.github.cputimed.autoconfigure.internal.auto.web.mvc.TimingHandlerInterceptor;
import io.github.cputimed.autoconfigure.internal.auto.web.mvc.TimingResponseBodyAdvice;
import io.github.cputimed.autoconfigure.internal.auto.web.servlet.ServletRequests;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.boot.web.servlet.ServletContextInitializer;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.handler.MappedInterceptor;

/** Times requests to a servlet container. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnAuto.Requests.class)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
final class ServletRequestsConfiguration {
    private final ServletRequests requests;
    private final boolean secured;
    private final int securityOrder;

    ServletRequestsConfiguration(
            AutoTimers cpuTimedAutoTimers,
            TimedApplication cpuTimedApplication,
            ConfigurableApplicationContext context) {
        this.requests = new ServletRequests(cpuTimedAutoTimers, context);
        cpuTimedApplication.everySecond(requests::sweep);
        cpuTimedApplication.beforeReading(requests::beforeReading);
        this.secured = context.containsBean("springSecurityFilterChain");
        this.securityOrder = context.getEnvironment().getProperty("spring.security.filter.order", Integer.class, -100);
    }

    @Bean
    FilterRegistrationBean<Filter> cpuTimedOutermostFilter() {
        return register(requests.outermost(), Ordered.HIGHEST_PRECEDENCE);
    }

    @Bean
    ServletContextInitializer cpuTimedFilterBeforeSecurity() {
        return registerIfSecured(
                requests.beforeSecurity(), Math.max(securityOrder, Ordered.HIGHEST_PRECEDENCE + 1) - 1);
    }

    @Bean
    ServletContextInitializer cpuTimedFilterAfterSecurity() {
        return registerIfSecured(requests.afterSecurity(), Math.min(securityOrder, Ordered.LOWEST_PRECEDENCE - 1) + 1);
    }

    /** An order alone would not put it behind the application's filters that have none. */
    @Bean
    FilterRegistrationBean<Filter> cpuTimedInnermostFilter() {
        FilterRegistrationBean<Filter> registration = register(requests.innermost(), Ordered.LOWEST_PRECEDENCE);
        registration.setMatchAfter(true);
        return registration;
    }

    @Configuration(proxyBeanMethods = false)
    @Conditional(OnAuto.Requests.class)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    @ConditionalOnClass(DispatcherServlet.class)
    static final class Mvc {
        @Bean
        TimingResponseBodyAdvice cpuTimedBodyAdvice(ServletRequestsConfiguration outer) {
            return new TimingResponseBodyAdvice(outer.requests);
        }

        /** Every handler mapping finds such a bean, the actuator's too. */
        @Bean
        MappedInterceptor cpuTimedInterceptor(ServletRequestsConfiguration outer, ApplicationContext context) {
            return new MappedInterceptor(null, new TimingHandlerInterceptor(outer.requests, context));
        }
    }

    @Configuration(proxyBeanMethods = false)
    @Conditional(OnAuto.Requests.class)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    @ConditionalOnClass(name = "org.glassfish.jersey.server.ResourceConfig")
    static final class Jersey {
        Jersey() {}

        @Bean
        static JerseyRoutes cpuTimedJerseyRoutes(ObjectProvider<ServletRequestsConfiguration> outer) {
            return new JerseyRoutes(SingletonSupplier.of(() -> outer.getObject().requests));
        }
    }

    /** Whether there is security is not known until all beans are defined, so no condition can ask. */
    private ServletContextInitializer registerIfSecured(Filter filter, int order) {
        return secured ? register(filter, order) : servlets -> {};
    }

    private static FilterRegistrationBean<Filter> register(Filter filter, int order) {
        FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>(filter);
        registration.setOrder(order);

        registration.setDispatcherTypes(DispatcherType.REQUEST, DispatcherType.ASYNC, DispatcherType.ERROR);
        return registration;
    }
}
