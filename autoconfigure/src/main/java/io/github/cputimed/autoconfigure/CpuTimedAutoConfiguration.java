package io.github.cputimed.autoconfigure;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.engine.TimingEngine;
import io.github.cputimed.internal.series.SeriesSink;
import io.github.cputimed.internal.settings.Settings;
import io.github.cputimed.profile.Profiler;
import java.util.function.Consumer;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Fallback;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Role;

/** Sets CpuTimed up. Name it to exclude it, or to import it into a test slice. */
@AutoConfiguration(afterName = "org.springframework.boot.autoconfigure.aop.AopAutoConfiguration")
@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
@Import({TimingConfiguration.class, AotSettings.Registrar.class})
public final class CpuTimedAutoConfiguration {

    CpuTimedAutoConfiguration() {}

    /** With timing disabled there is still a profiler, switched off, so that code which injects it runs. */
    @Bean
    @Fallback
    @Lazy
    static Profiler cpuTimedProfiler(ObjectProvider<ContextEngine> cpuTimedEngine) throws NoSuchMethodException {
        ContextEngine timing = cpuTimedEngine.getIfAvailable();
        TimingEngine engine = timing != null
                ? timing.engine()
                : new TimingEngine(Settings.DEFAULT, Clocks.system(), SeriesSink.Source.NONE);
        if (timing == null) {
            engine.timers().setEnabled(false);
        }
        Consumer<String> output = TimingConfiguration::logTable;
        return BeanUtils.instantiateClass(
                Profiler.class.getDeclaredConstructor(TimingEngine.class, Consumer.class), engine, output);
    }
}
