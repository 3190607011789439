package io.github.cputimed.autoconfigure;

import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionBuilder;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.Environment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.util.StringUtils;

/**
 * Spring AOT decides at build time which beans there are. This bean carries the settings of that build into the running application.
 * There it takes our beans away if timing is switched off, and says which other settings come too late.
 */
final class AotSettings implements BeanFactoryPostProcessor {
    private static final Log LOG = LogFactory.getLog("io.github.cputimed");

    private final String builtAuto;
    private final String[] timingBeans;

    /** Both are lists with commas. A build with timing off has no timing beans. */
    AotSettings(String builtAuto, String timingBeans) {
        this.builtAuto = builtAuto;
        this.timingBeans = StringUtils.commaDelimitedListToStringArray(timingBeans);
    }

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
        ConfigurableEnvironment environment = beans.getBean("environment", ConfigurableEnvironment.class);
        if (!CpuTimedProperties.isEnabled(environment)) {
            Stream.of(timingBeans)
                    .filter(beans::containsBeanDefinition)
                    .forEach(((BeanDefinitionRegistry) beans)::removeBeanDefinition);
        } else if (timingBeans.length == 0) {
            LOG.warn("Nothing is timed, as Spring AOT fixed cputimed.enabled=false at build time."
                    + " Build the application without that setting.");
        } else if (!autoIn(environment).equals(builtAuto)) {
            LOG.warn(
                    "cputimed.auto is '" + builtAuto + "', and not '" + autoIn(environment)
                            + "', as Spring AOT fixed it at build time. Build the application with the value that it is to have.");
            environment
                    .getPropertySources()
                    .addFirst(new MapPropertySource("cpuTimedBuild", Map.of("cputimed.auto", builtAuto)));
        }
    }

    private static String autoIn(Environment environment) {
        return String.join(",", new TreeSet<>(CpuTimedProperties.autoParts(environment)));
    }

    /** It runs once all our other beans are defined, and does nothing outside an AOT build. */
    static final class Registrar implements ImportBeanDefinitionRegistrar {
        private final Environment environment;

        Registrar(Environment environment) {
            this.environment = environment;
        }

        @Override
        public void registerBeanDefinitions(AnnotationMetadata autoConfiguration, BeanDefinitionRegistry registry) {
            if (!Boolean.getBoolean("spring.aot.processing")) {
                return;
            }
            List<String> timingBeans = Stream.of(registry.getBeanDefinitionNames())
                    .filter(name -> registry.getBeanDefinition(name) instanceof AnnotatedBeanDefinition bean
                            && bean.getMetadata().getClassName().startsWith(AotSettings.class.getPackageName() + ".")
                            && !bean.getMetadata().getClassName().equals(autoConfiguration.getClassName()))
                    .toList();
            registry.registerBeanDefinition(
                    "cpuTimedAotSettings",
                    BeanDefinitionBuilder.rootBeanDefinition(AotSettings.class)
                            .setRole(BeanDefinition.ROLE_INFRASTRUCTURE)
                            .addConstructorArgValue(autoIn(environment))
                            .addConstructorArgValue(String.join(",", timingBeans))
                            .getBeanDefinition());
        }
    }
}
