package com.acme.sql;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.autoconfigure.CpuTimedAutoConfiguration;
import io.github.cputimed.profile.CallTree;
import io.github.cputimed.profile.Profiler;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.health.DataSourceHealthContributorAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.metrics.DataSourcePoolMetricsAutoConfiguration;
import org.springframework.boot.micrometer.metrics.autoconfigure.MetricsAutoConfiguration;
import org.springframework.boot.micrometer.metrics.autoconfigure.export.simple.SimpleMetricsExportAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;

/** Small contexts with a data source, which start in a moment. */
final class Wired {
    static final ApplicationContextRunner RUNNER = new ApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(
                    CpuTimedAutoConfiguration.class,
                    DataSourceAutoConfiguration.class,
                    DataSourcePoolMetricsAutoConfiguration.class,
                    DataSourceHealthContributorAutoConfiguration.class,
                    MetricsAutoConfiguration.class,
                    SimpleMetricsExportAutoConfiguration.class));

    private Wired() {}

    /** What an application does, and all that it notices while it does so. */
    interface Script {
        void run(ApplicationContext context, List<Object> noticed) throws Exception;
    }

    /** Asserts that it notices the same with and without timing, and returns what was timed. */
    static CallTree assertUnnoticed(ApplicationContextRunner runner, Script script) {
        List<Object> plain = new ArrayList<>();
        List<Object> timed = new ArrayList<>();
        AtomicReference<CallTree> tree = new AtomicReference<>();

        runner.run(context -> script.run(context, plain));
        runner.withPropertyValues("cputimed.auto=sql")
                .run(context -> tree.set(context.getBean(Profiler.class).capture(() -> script.run(context, timed))));

        assertThat(timed).isNotEmpty().isEqualTo(plain);
        return tree.get();
    }
}
