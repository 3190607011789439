package io.github.cputimed.autoconfigure;

import io.github.cputimed.autoconfigure.internal.aop.TimingAdvisor;
import io.github.cputimed.autoconfigure.internal.async.AsyncSupport;
import io.github.cputimed.autoconfigure.internal.async.ExecutorFollower;
import io.github.cputimed.autoconfigure.internal.metrics.MeterPublisher;
import io.github.cputimed.autoconfigure.internal.select.Inventory;
import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.ledger.Ledger;
import io.github.cputimed.internal.ledger.Settings;
import io.github.cputimed.internal.ledger.TreeTable;
import io.micrometer.core.instrument.MeterRegistry;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.aop.Advisor;
import org.springframework.aop.config.AopConfigUtils;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Role;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.util.function.SingletonSupplier;

/**
 * The beans that time calls. The advisor is created before any other bean is post-processed, so it reaches the ledger,
 * and the ledger the meter registry, only later.
 *
 * <p>Parameters are named after their beans, which spares Spring a search through all of the application's for each.
 */
@Configuration(proxyBeanMethods = false)
@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
@Conditional(OnEnabled.class)
@Import({TimingConfiguration.ProxyCreatorRegistrar.class, EndpointConfiguration.class})
final class TimingConfiguration {

    private static final Log LOG = LogFactory.getLog("io.github.cputimed");

    private final ConfigurableApplicationContext context;
    private final CpuTimedProperties properties;

    TimingConfiguration(ConfigurableApplicationContext context) {
        this.context = context;
        this.properties = CpuTimedProperties.bind(context.getEnvironment());
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    Inventory cpuTimedInventory(ObjectProvider<Ledger> cpuTimedLedger) {
        return new Inventory(properties.toSelection(), context.getBeanFactory(), cpuTimedLedger::getObject, LOG::warn);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    Advisor cpuTimedAdvisor(Inventory cpuTimedInventory, ObjectProvider<AsyncSupport> cpuTimedAsyncSupport) {
        return new TimingAdvisor(
                cpuTimedInventory, SingletonSupplier.of(cpuTimedAsyncSupport::getObject)::obtain, properties.order());
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    MeterPublisher cpuTimedMeterPublisher(
            ObjectProvider<MeterRegistry> registries, ObjectProvider<Ledger> cpuTimedLedger) {
        return new MeterPublisher(registries::getIfUnique, cpuTimedLedger::getObject, properties.histogram());
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    Ledger cpuTimedLedger(ObjectProvider<Clocks> clocks, MeterPublisher cpuTimedMeterPublisher) {
        Settings settings = properties.toSettings(context.getEnvironment());
        settings.clocks = clocks.getIfAvailable(settings.split ? Clocks::systemWithSplit : Clocks::system);
        settings.sinks = cpuTimedMeterPublisher::sinkFor;
        settings.log = LOG::warn;
        settings.traceId = TraceIds.source();
        return new Ledger(settings);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    @Lazy(false)
    static AsyncSupport cpuTimedAsyncSupport(Ledger cpuTimedLedger) {
        return new AsyncSupport(cpuTimedLedger);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static ExecutorFollower cpuTimedExecutorFollower(ObjectProvider<Ledger> cpuTimedLedger) {
        return new ExecutorFollower(cpuTimedLedger::getObject, LOG::warn);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    @Lazy(false)
    DisposableBean cpuTimedSummary(Ledger cpuTimedLedger) {
        return () -> {
            if (properties.summaryAtShutdown()) {
                logTable(TreeTable.of(cpuTimedLedger.tree()));
            }
        };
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
