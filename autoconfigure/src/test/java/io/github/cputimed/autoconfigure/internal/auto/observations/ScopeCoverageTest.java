package io.github.cputimed.autoconfigure.internal.auto.observations;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import org.junit.jupiter.api.Test;
import org.reactivestreams.Publisher;
import org.springframework.scheduling.support.ScheduledTaskObservationContext;

class ScopeCoverageTest {
    private static final long MILLISECOND = 1_000_000;

    interface Jobs {
        void plain();

        Publisher<String> reactive();
    }

    @Test
    void aShortJobKeepsItsCpuTimeWhenItsThreadLosesTheProcessorAfterTheScope() throws NoSuchMethodException {
        assertThat(coversDespiteALateStop(Jobs.class.getMethod("plain"))).isTrue();
    }

    @Test
    void aReactiveJobMayHaveWorkedOutsideItsScope() throws NoSuchMethodException {
        assertThat(coversDespiteALateStop(Jobs.class.getMethod("reactive"))).isFalse();
    }

    private static boolean coversDespiteALateStop(Method job) {
        ScheduledTaskObservationContext context = new ScheduledTaskObservationContext(new Object(), job);
        context.setName("tasks.scheduled.execution");
        return new ScopeCoverage().cover(context, MILLISECOND, 20 * MILLISECOND, 0);
    }
}
