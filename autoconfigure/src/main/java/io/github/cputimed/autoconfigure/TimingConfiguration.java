package io.github.cputimed.autoconfigure;

import io.github.cputimed.autoconfigure.internal.app.TimedApplication;
import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimers;
import io.github.cputimed.autoconfigure.internal.auto.observations.FilteredTags;
import io.github.cputimed.autoconfigure.internal.auto.observations.SpanAttributes;
import io.github.cputimed.autoconfigure.internal.auto.observations.TimingObservationHandler;
import io.github.cputimed.autoconfigure.internal.auto.sql.StatementTimers;
import io.github.cputimed.autoconfigure.internal.follow.executors.ExecutorPostProcessor;
import io.github.cputimed.autoconfigure.internal.libraries.OptionalLibraries;
import io.github.cputimed.autoconfigure.internal.methods.aop.SerializingAdvisor;
import io.github.cputimed.autoconfigure.internal.methods.aop.TimingAdvisor;
import io.github.cputimed.autoconfigure.internal.methods.aop.TimingBeanPostProcessor;
import io.github.cputimed.autoconfigure.internal.methods.inventory.TimedMethodInventory;
import io.github.cputimed.autoconfigure.internal.methods.selection.MethodSelector;
import io.github.cputimed.autoconfigure.internal.methods.woven.AgentAccess;
import io.github.cputimed.autoconfigure.internal.methods.woven.AgentDetector;
import io.github.cputimed.autoconfigure.internal.metrics.SeriesCount;
import io.github.cputimed.autoconfigure.internal.metrics.prometheus.Exemplars;
import io.github.cputimed.internal.engine.TimingEngine;
import io.github.cputimed.internal.history.Period;
import io.github.cputimed.internal.view.TreeTable;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.config.AopConfigUtils;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.context.annotation.Role;
import org.springframework.core.type.AnnotationMetadata;

/**
 * The beans that time calls. The advisors are created before any other bean is post-processed, so nothing here needs a
 * bean of the application's until later.
 *
 * <p>Parameters are named after their beans, which spares Spring a search through all of the application's for each.
 */
@Configuration(proxyBeanMethods = false)
@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
@Conditional(OnEnabled.class)
@Import({
    TimingConfiguration.ProxyCreatorRegistrar.class,
    BackgroundBeansConfiguration.class,
    ServletRequestsConfiguration.class,
    ReactiveRequestsConfiguration.class,
    JobsConfiguration.class,
    JdbcConfiguration.class,
    EndpointConfiguration.class
})
final class TimingConfiguration
        implements SmartInitializingSingleton, ApplicationListener<ApplicationReadyEvent>, DisposableBean {
    private static final Log LOG = LogFactory.getLog("io.github.cputimed");

    private static final String APPLICATION = "cpuTimedApplication";
    private static final String WEAVE = "cpuTimedWeave";

    private final ConfigurableApplicationContext context;
    private final TimedApplication application;
    private final CpuTimedProperties properties;
    private final ContextEngine engine;
    private final TimedMethodInventory inventory;
    private final TimingAdvisor advisor;
    private final AutoTimers autoTimers;
    private final StatementTimers statements;
    private final AgentAccess weave;
    private final AgentRegistration contextWeave;
    private final boolean isOutermost;
    private volatile @Nullable MeterRegistry registry;

    TimingConfiguration(
            ConfigurableApplicationContext context, TimedApplication cpuTimedApplication, AgentAccess cpuTimedWeave) {
        this.weave = cpuTimedWeave;
        this.context = context;
        this.application = cpuTimedApplication;
        this.isOutermost = ofParent(context, APPLICATION, TimedApplication.class) == null;
        this.properties = CpuTimedProperties.bind(context.getEnvironment());
        this.engine = new ContextEngine(application, properties, context, LOG);
        MethodSelector selection =
                properties.toSelection(properties.autoParts().contains("beans") ? ownPackages() : List.of());

        this.inventory = new TimedMethodInventory(
                selection, context.getBeanFactory(), engine::declare, weave, application.notebook(), LOG);
        this.autoTimers = new AutoTimers(
                selection.exclude(),
                (type, method) -> inventory.isTimed(type, method) || weave.isNamed(type, method),
                application.notebook(),
                properties.slow().request() == CpuTimedProperties.Slow.Request.PATH);
        this.statements = new StatementTimers(autoTimers);
        this.advisor = new TimingAdvisor(inventory, engine::running, properties.order());
        this.contextWeave = new AgentRegistration(
                weave,
                new AgentAccess.Context(inventory.woven(), selection.exclude(), engine::running),
                inventory,
                context.getBeanFactory());
        contextWeave.start(properties, this::warn);
        context.addApplicationListener(new FlushAtShutdown(application, context, isOutermost));
    }

    @Bean(APPLICATION)
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static TimedApplication cpuTimedApplication(ConfigurableApplicationContext context) {
        TimedApplication ofParent = ofParent(context, APPLICATION, TimedApplication.class);
        return ofParent != null ? ofParent : new TimedApplication();
    }

    @Bean(WEAVE)
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static AgentAccess cpuTimedWeave(ConfigurableApplicationContext context, TimedApplication cpuTimedApplication) {
        AgentAccess ofParent = ofParent(context, WEAVE, AgentAccess.class);
        return ofParent != null ? ofParent : AgentDetector.of(cpuTimedApplication, context.getClassLoader());
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static ExecutorPostProcessor cpuTimedExecutorFollower(TimedApplication cpuTimedApplication) {
        return new ExecutorPostProcessor(cpuTimedApplication::tracker, cpuTimedApplication.notebook());
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    ContextEngine cpuTimedEngine() {
        return engine;
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    Advisor cpuTimedAdvisor() {
        return advisor;
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    Advisor cpuTimedSerializingAdvisor() {
        return new SerializingAdvisor(advisor);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    TimingBeanPostProcessor cpuTimedEnrolment() {
        return new TimingBeanPostProcessor(inventory, advisor, weave.arrivals(), contextWeave::onPlainBean);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    AutoTimers cpuTimedAutoTimers() {
        return autoTimers;
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    StatementTimers cpuTimedStatementTimers() {
        return statements;
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    @Conditional(OnAuto.Observations.class)
    @ConditionalOnMissingBean(TimingObservationHandler.class)
    TimingObservationHandler cpuTimedObservations() {
        return new TimingObservationHandler(autoTimers, statements, new FilteredTags(() -> registry));
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    @Conditional(OnAuto.Observations.class)
    @ConditionalOnClass(name = "io.micrometer.tracing.Tracer")
    @ConditionalOnMissingBean(SpanAttributes.class)
    SpanAttributes cpuTimedSpanAttributes(TimingObservationHandler cpuTimedObservations) {
        return new SpanAttributes(cpuTimedObservations, autoTimers);
    }

    /** Asking for the registry earlier, during another bean's creation, could close a cycle through a filter or binder. */
    @Override
    public void afterSingletonsInstantiated() {
        inventory.finishStartUp(hasTimersToCome());
        application.ownPackages(autoConfigurationPackages());
        if (hasTimersToCome()) {
            autoTimers.start(engine.running());
        }
        registry = context.getBeanProvider(MeterRegistry.class).getIfUnique();
        if (OptionalLibraries.EXEMPLARS) {
            Exemplars.findTheTracer(context);
        }
        application.meters().connect(registry);
        if (registry != null && application.engine() != null) {
            warn("Series", SeriesCount.warning(registry, context.getEnvironment()));
        }
        warn("Spring Boot", SupportedBoot.warning(SpringBootVersion.getVersion()));
    }

    @Override
    public void onApplicationEvent(ApplicationReadyEvent ready) {
        if (ready.getApplicationContext() == context) {
            TimingEngine timed = application.engine();
            LOG.info(StartUpLine.of(
                    timed == null ? 0 : timed.timers().all().size(),
                    hasTimersToCome(),
                    context.containsBean("cpuTimedEndpoint"),
                    context.getEnvironment()));
        }
    }

    @Override
    public void destroy() {
        contextWeave.stop();
        TimingEngine timed = application.engine();
        if (timed != null && properties.summaryAtShutdown()) {
            logTable(TreeTable.compact(timed.tree(Period.ALL)));
        }
        if (isOutermost) {
            application.stop();
        } else if (registry != null) {
            application.meters().disconnect(registry);
        }
    }

    private boolean hasTimersToCome() {
        return properties.autoParts().stream().anyMatch(part -> !part.equals("beans"));
    }

    private List<String> autoConfigurationPackages() {
        ConfigurableListableBeanFactory beans = context.getBeanFactory();
        return AutoConfigurationPackages.has(beans) ? AutoConfigurationPackages.get(beans) : List.of();
    }

    private List<String> ownPackages() {
        List<String> packages = autoConfigurationPackages();
        if (packages.isEmpty()) {
            warn(
                    "cputimed.auto",
                    "cputimed.auto finds no beans, as the application has no auto-configuration package. Name its packages in cputimed.include.");
        }
        return packages;
    }

    private void warn(String subject, @Nullable String warning) {
        if (warning != null && application.notebook().note(subject, warning)) {
            LOG.warn(warning);
        }
    }

    private static <T> @Nullable T ofParent(ConfigurableApplicationContext context, String name, Class<T> type) {
        ApplicationContext parent = context.getParent();
        Object bean = parent != null && parent.containsBean(name) ? parent.getBean(name) : null;
        return type.isInstance(bean) ? type.cast(bean) : null;
    }

    static void logTable(String table) {
        LOG.info("Timed calls:\n" + table);
    }

    /** Boot registers no proxy creator under some settings. This adds the plainest one, and leaves any other as it is. */
    static final class ProxyCreatorRegistrar implements ImportBeanDefinitionRegistrar {
        @Override
        public void registerBeanDefinitions(AnnotationMetadata metadata, BeanDefinitionRegistry registry) {
            AopConfigUtils.registerAutoProxyCreatorIfNecessary(registry);
        }
    }
}
