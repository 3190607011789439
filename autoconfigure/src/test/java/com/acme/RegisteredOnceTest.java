package com.acme;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.autoconfigure.internal.app.TimedApplication;
import io.github.cputimed.autoconfigure.internal.process.Pools;
import io.github.cputimed.testing.Burn;
import io.github.cputimed.testing.Threads;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** Newer versions of Micrometer warn of a function counter that is registered twice. */
@ExtendWith(OutputCaptureExtension.class)
class RegisteredOnceTest {
    @Test
    void neitherRacingThreadsNorASecondRegistryRegisterAMeterAgain(CapturedOutput log) {
        App.run(App.with(Worker.class), app -> {
            TimedApplication application = app.bean(TimedApplication.class);
            SimpleMeterRegistry second = new SimpleMeterRegistry();
            second.config().onMeterAdded(meter -> Burn.sleepMillis(2));
            application.meters().connect(second);
            Pools pools = new Pools(application.engine().limits().pools);
            pools.refresh();

            Threads.inParallel(4, thread -> application.meters().publish(pools));

            assertThat(second.find("cputimed.threads.cpu").meters()).isNotEmpty();
            assertThat(log.getAll()).doesNotContain("already registered");
        });
    }
}
