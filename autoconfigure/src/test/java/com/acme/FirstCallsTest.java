package com.acme;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.CpuTag;
import io.github.cputimed.CpuTimed;
import io.github.cputimed.profile.Profiler;
import io.github.cputimed.testing.EndOfStack;
import io.github.cputimed.testing.ForkedTests;
import io.github.cputimed.testing.Tools;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Hooks;

/** A class whose initialisation runs out of stack stays broken, for the application too. */
class FirstCallsTest {

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "-Dcputimed.histogram=true -Dcputimed.measure.user-system=true -Dcputimed.slow.wall=1ns"
                        + " -Dcputimed.tag-keys=tenant -Dcputimed.limits.tag-values=1"
            })
    void mayComeAtTheEndOfTheStack(String options, @TempDir Path folder) {
        ForkedTests.run(
                Tools.java(),
                Stream.concat(EndOfStack.watchingClasses(folder).stream(), Stream.of(options.split(" ", -1)))
                        .filter(option -> !option.isEmpty())
                        .toList(),
                InAFreshJvm.class);
    }

    static class Tenants {
        @CpuTimed("tagged")
        public void serve(@CpuTag("tenant") String tenant) {}
    }

    static class InAFreshJvm {

        @Test
        void breakNoClass() {
            boolean tagged = System.getProperty("cputimed.tag-keys") != null;
            var runner = App.bare(Worker.class, Pipelines.class)
                    .withUserConfiguration(tagged ? Tenants.class : Worker.class)
                    .withBean(
                            PrometheusMeterRegistry.class, () -> new PrometheusMeterRegistry(PrometheusConfig.DEFAULT));
            Hooks.enableAutomaticContextPropagation();
            App.run(runner, app -> {
                Worker worker = app.bean(Worker.class);
                List<Runnable> calls = Calls.ofEveryKind(app);
                Runnable pending = () -> worker.stage(CompletableFuture::new);
                Worker.Task<Void> task = () -> {
                    throw new IllegalStateException();
                };
                Runnable failing = () -> {
                    try {
                        worker.call(task);
                    } catch (Throwable own) {
                        // Its meter is checked below.
                    }
                };
                Tenants tenants = tagged ? app.bean(Tenants.class) : new Tenants();
                List<Runnable> more = List.of(pending, failing, () -> tenants.serve("a"), () -> tenants.serve("b"));
                // What the calls use untimed is not ours to protect.
                app.bean(Profiler.class).setEnabled(false);
                calls.forEach(Runnable::run);
                pending.run();
                failing.run();
                app.bean(Profiler.class).setEnabled(true);

                EndOfStack.onASmallStack(() -> {
                    calls.forEach(EndOfStack::atEveryDepth);
                    more.forEach(EndOfStack::atEveryDepth);
                });

                assertThat(EndOfStack.brokenClasses()).isEmpty();
                for (String name : List.of("block", "outer", "inner", "lambda", "stage", "flux")) {
                    assertThat(app.cpuMillis(name)).as(name).isPositive();
                }
                assertThat(app.calls("call", "exception", "IllegalStateException"))
                        .isPositive();
            });
        }
    }
}
