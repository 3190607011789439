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
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Role;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.util.function.SingletonSupplier;

/**
 * The beans that time calls. The advisor is created before any other bean is post-processed, so it reaches the ledger,
 * and the ledger the meter registry, only later.
 */
@Configuration(proxyBeanMethods = false)
@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
@Conditional(OnEnabled.class)
@Import({TimingConfiguration.ProxyCreatorRegistrar.class, EndpointConfiguration.class})
final class TimingConfiguration {

    private static final Log LOG = LogFactory.getLog("io.github.cputimed");

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static Inventory cpuTimedInventory(
            Environment environment, ConfigurableListableBeanFactory beans, ObjectProvider<Ledger> ledger) {
        return new Inventory(CpuTimedProperties.bind(environment).toSelection(), beans, ledger::getObject, LOG::warn);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static Advisor cpuTimedAdvisor(Environment environment, Inventory inventory, ObjectProvider<AsyncSupport> async) {
        return new TimingAdvisor(
                inventory,
                SingletonSupplier.of(async::getObject)::obtain,
                CpuTimedProperties.bind(environment).order());
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static MeterPublisher cpuTimedMeterPublisher(
            Environment environment, ObjectProvider<MeterRegistry> registry, ObjectProvider<Ledger> ledger) {
        return new MeterPublisher(
                registry::getIfUnique,
                ledger::getObject,
                CpuTimedProperties.bind(environment).histogram());
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static Ledger cpuTimedLedger(Environment environment, ObjectProvider<Clocks> clocks, MeterPublisher meters) {
        Settings settings = CpuTimedProperties.bind(environment).toSettings(environment);
        settings.clocks = clocks.getIfAvailable(settings.split ? Clocks::systemWithSplit : Clocks::system);
        settings.sinks = meters::sinkFor;
        settings.log = LOG::warn;
        settings.traceId = TraceIds.source();
        return new Ledger(settings);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    @Lazy(false)
    static AsyncSupport cpuTimedAsyncSupport(Ledger ledger) {
        return new AsyncSupport(ledger);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static ExecutorFollower cpuTimedExecutorFollower(ObjectProvider<Ledger> ledger) {
        return new ExecutorFollower(ledger::getObject, LOG::warn);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    @Lazy(false)
    static DisposableBean cpuTimedSummary(Environment environment, Ledger ledger) {
        boolean wanted = CpuTimedProperties.bind(environment).summaryAtShutdown();
        return () -> {
            if (wanted) {
                logTable(TreeTable.of(ledger.tree()));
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
