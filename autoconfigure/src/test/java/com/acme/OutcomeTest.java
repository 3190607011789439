package com.acme;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.clock.CpuClock;
import io.github.cputimed.testing.Burn;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.distribution.DistributionStatisticConfig;
import io.micrometer.core.instrument.distribution.pause.PauseDetector;
import io.micrometer.core.instrument.noop.NoopTimer;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class OutcomeTest {

    @Test
    void resultsPassThrough() {
        App.run(App.with(Worker.class), app -> {
            Object result = new Object();

            assertThat(app.bean(Worker.class).call(() -> result)).isSameAs(result);
            assertThat(app.bean(Worker.class).<Object>call(() -> null)).isNull();
            assertThat(app.calls("call", "exception", "none")).isEqualTo(2);
        });
    }

    @Test
    void everyKindOfThrowablePassesThroughAndIsAFailure() {
        App.run(App.with(Worker.class), app -> {
            Stream.of(new IOException(), new AssertionError(), new Throwable(), new IllegalStateException() {})
                    .forEach(failure -> Failures.raise(app, failure));

            assertThat(app.tagValues("exception"))
                    .containsOnly("none", "IOException", "AssertionError", "Throwable", "IllegalStateException");
            assertThat(app.report("timers[?(@.name == 'call')].errors")).containsExactly(4L);
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRegistryThatThrowsNeverReachesTheCaller(boolean whenRegistering, CapturedOutput output) {
        MeterRegistry broken = new SimpleMeterRegistry() {
            @Override
            protected Timer newTimer(Meter.Id id, DistributionStatisticConfig config, PauseDetector detector) {
                if (whenRegistering) {
                    throw new NoSuchMethodError("broken registry");
                }
                return new NoopTimer(id) {
                    @Override
                    public void record(long amount, TimeUnit unit) {
                        throw new IllegalStateException("broken registry");
                    }
                };
            }
        };
        App.run(App.bare(Worker.class).withBean(MeterRegistry.class, () -> broken), app -> {
            assertThat(app.bean(Worker.class).call(() -> "result")).isEqualTo("result");
            Failures.raise(app, new IOException());

            assertThat(app.report("timers[?(@.name == 'call')].calls")).containsExactly(2L);
            assertThat(output.getAll()).containsOnlyOnce("broken registry");
        });
    }

    @Test
    void aClockThatThrowsNeverReachesTheCallerAndTheNextCallIsMeasured() {
        AtomicBoolean broken = new AtomicBoolean(true);
        Clocks flaky = new Clocks() {
            @Override
            public long wallNanos() {
                if (broken.get()) {
                    throw new IllegalStateException("broken clock");
                }
                return App.CLOCKS.wallNanos();
            }

            @Override
            public CpuClock thread() {
                return App.CLOCKS.thread();
            }
        };
        App.run(App.onRealClocks(Worker.class).withBean(Clocks.class, () -> flaky), app -> {
            Worker worker = app.bean(Worker.class);
            assertThat(worker.call(() -> "on entry")).isEqualTo("on entry");
            broken.set(false);
            assertThat(worker.call(() -> broken.getAndSet(true))).isFalse();
            broken.set(false);

            worker.call(() -> {
                App.compute(4);
                return null;
            });

            assertThat(app.calls("call")).isEqualTo(1);
            assertThat(app.cpuMillis("call")).isEqualTo(4);
        });
    }

    @Test
    void withCpuMeasurementSwitchedOffInTheJvmWallTimeRemainsAndTheEndpointSaysWhy(CapturedOutput output) {
        App.run(App.onRealClocks(Worker.class), app -> {
            try {
                for (int i = 0; i < 2; i++) {
                    app.bean(Worker.class).outer(() -> {
                        ManagementFactory.getThreadMXBean().setThreadCpuTimeEnabled(false);
                        Burn.sleepMillis(2);
                    });
                }
            } finally {
                ManagementFactory.getThreadMXBean().setThreadCpuTimeEnabled(true);
            }

            assertThat(app.calls("outer")).isEqualTo(2);
            assertThat(app.meters("cputimed.cpu", "outer").timer().count()).isZero();
            assertThat(app.report("timers[*].cpu")).isEmpty();
            assertThat(app.report("timers[*].notes[*]"))
                    .singleElement()
                    .asString()
                    .contains("switched off");
            assertThat(output.getAll()).containsOnlyOnce("switched off");
        });
    }
}
