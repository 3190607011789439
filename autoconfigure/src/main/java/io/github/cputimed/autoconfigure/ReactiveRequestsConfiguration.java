package io.github.cputimed.autoconfigure;

import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimers;
import io.github.cputimed.autoconfigure.internal.auto.web.webflux.ReactiveRequests;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.web.reactive.DispatcherHandler;
import org.springframework.web.server.WebFilter;

/** Times requests to WebFlux. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnAuto.Requests.class)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
@ConditionalOnClass(DispatcherHandler.class)
final class ReactiveRequestsConfiguration {
    private static final int SECURITY_ORDER = -100;
    private static final String SECURITY =
            "org.springframework.security.config.annotation.web.reactive.WebFluxSecurityConfiguration.WebFilterChainFilter";

    private final ReactiveRequests requests;
    private final boolean secured;

    ReactiveRequestsConfiguration(AutoTimers cpuTimedAutoTimers, ConfigurableApplicationContext context) {
        this.requests = new ReactiveRequests(cpuTimedAutoTimers);
        this.secured = context.containsBean(SECURITY);
    }

    @Bean
    ReactiveRequests cpuTimedRequests() {
        return requests;
    }

    @Bean
    WebFilter cpuTimedOutermostFilter() {
        return requests.outermost(Ordered.HIGHEST_PRECEDENCE);
    }

    @Bean
    WebFilter cpuTimedFilterBeforeSecurity() {
        return secured ? requests.beforeSecurity(SECURITY_ORDER - 1) : (exchange, chain) -> chain.filter(exchange);
    }

    @Bean
    WebFilter cpuTimedFilterAfterSecurity() {
        return secured ? requests.afterSecurity(SECURITY_ORDER + 1) : (exchange, chain) -> chain.filter(exchange);
    }

    @Bean
    WebFilter cpuTimedInnermostFilter() {
        return requests.innermost(Ordered.LOWEST_PRECEDENCE);
    }
}
