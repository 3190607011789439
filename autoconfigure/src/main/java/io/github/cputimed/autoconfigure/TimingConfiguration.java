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
import org.jspecify.annotations.Nullable;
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

/**
 * The beans that time calls. The advisor is created before any other bean is post-processed, so it reaches the ledger,
 * and the ledger the meter registry, only later. The ledger waits for the first timed bean, the profiler or a
 * reader of the endpoint, so an application that times nothing does not pay for it.
 *
 * <p>Parameters are named after their beans, which spares Spring a search through all of the application's for each.
 */
@Configuration(proxyBeanMethods = false)
@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
@Conditional(OnEnabled.class)
@Import({TimingConfiguration.ProxyCreatorRegistrar.class, EndpointConfiguration.class})
final class TimingConfiguration implements DisposableBean {

    private static final Log LOG = LogFactory.getLog("io.github.cputimed");

    private final ConfigurableApplicationContext context;
    private final CpuTimedProperties properties;
    private final Settings settings;
    private volatile @Nullable Ledger toSummarise;

    TimingConfiguration(ConfigurableApplicationContext context) {
        this.context = context;
        this.properties = CpuTimedProperties.bind(context.getEnvironment());
        this.settings = properties.toSettings(context.getEnvironment());
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    Inventory cpuTimedInventory(ObjectProvider<Ledger> cpuTimedLedger) {
        return new Inventory(
                properties.toSelection(), context.getBeanFactory(), new LazyBean<>(cpuTimedLedger), LOG::warn);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    Advisor cpuTimedAdvisor(Inventory cpuTimedInventory, ObjectProvider<AsyncSupport> cpuTimedAsyncSupport) {
        return new TimingAdvisor(cpuTimedInventory, new LazyBean<>(cpuTimedAsyncSupport), properties.order());
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    MeterPublisher cpuTimedMeterPublisher(ObjectProvider<MeterRegistry> registries) {
        return new MeterPublisher(registries::getIfUnique, properties.histogram());
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static ExecutorFollower cpuTimedExecutorFollower() {
        return new ExecutorFollower(LOG::warn);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    @Lazy
    Ledger cpuTimedLedger(
            ObjectProvider<Clocks> clocks,
            MeterPublisher cpuTimedMeterPublisher,
            ExecutorFollower cpuTimedExecutorFollower) {
        settings.clocks = clocks.getIfAvailable(settings.split ? Clocks::systemWithSplit : Clocks::system);
        settings.sinks = cpuTimedMeterPublisher::sinkFor;
        settings.log = LOG::warn;
        settings.traceId = TraceIds.source();
        Ledger ledger = new Ledger(settings);
        cpuTimedMeterPublisher.publish(ledger);
        cpuTimedExecutorFollower.followFor(ledger);
        toSummarise = properties.summaryAtShutdown() ? ledger : null;
        return ledger;
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    @Lazy
    static AsyncSupport cpuTimedAsyncSupport(Ledger cpuTimedLedger) {
        return new AsyncSupport(cpuTimedLedger);
    }

    @Override
    public void destroy() {
        Ledger ledger = toSummarise;
        if (ledger != null) {
            logTable(TreeTable.of(ledger.tree()));
        }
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
