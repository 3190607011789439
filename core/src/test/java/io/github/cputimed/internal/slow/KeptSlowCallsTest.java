package io.github.cputimed.internal.slow;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.timers.TimerId;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class KeptSlowCallsTest {
    private static SlowCall call(String name, long wall, String exception) {
        return call(name, wall, exception, Instant.now());
    }

    private static SlowCall call(String name, long wall, String exception, Instant endedAt) {
        return new SlowCall(
                TimerId.ofSection(name),
                List.of(),
                endedAt,
                "main",
                exception,
                null,
                null,
                wall,
                new Usage(),
                List.of(),
                List.of(),
                null,
                List.of(),
                0);
    }

    @Test
    void aFloodPushesOutNeitherTheLongestNorTheFirstNorTheFailedNorAnotherTimers() {
        KeptSlowCalls kept = new KeptSlowCalls(10);
        Instant before = Instant.now();
        Stream.concat(
                        Stream.of(
                                call("culprit", 2, "none"),
                                call("victim", 3, "none"),
                                call("victim", 900, "none"),
                                call("victim", 4, "Timeout")),
                        LongStream.range(100, 300).mapToObj(wall -> call("victim", wall, "none")))
                .forEach(call -> {
                    SlowTrace trace = new SlowTrace();
                    trace.listed = call;
                    kept.add(trace);
                });

        assertThat(kept.all())
                .extracting(trace -> trace.call().wall())
                .containsExactly(299L, 298L, 297L, 296L, 295L, 294L, 4L, 900L, 3L, 2L);
        assertThat(kept.dropped(before, Instant.now())).isEqualTo(194);
        assertThat(kept.dropped(before.minusSeconds(9), before.minusSeconds(1))).isZero();
    }

    @Test
    void aStretchKeepsItsCountOfDroppedCallsInWhateverOrderLaterOnesAreDropped() {
        KeptSlowCalls kept = new KeptSlowCalls(1);
        Instant start = Instant.now();
        IntStream.range(0, 1_000).forEach(i -> {
            SlowTrace trace = new SlowTrace();
            trace.listed = call("a", 1, "none", start.plusSeconds(i < 40 ? 0 : 100 + i % 2 * 260));
            kept.add(trace);
        });

        assertThat(kept.dropped(start.minusSeconds(5), start.plusSeconds(5))).isEqualTo(40);
    }

    @Test
    void trivialLinesDoNotHideAGraveOneAndAllAreBounded() {
        SlowLogLimit limit = new SlowLogLimit();
        IntStream.range(0, 15).forEach(i -> limit.admit(call("a", 10, "none"), false, 0));

        assertThat(limit.admit(call("a", 100, "none"), false, 0)).isEqualTo(5);
        assertThat(limit.admit(call("a", 10, "Timeout"), false, 0)).isZero();
        assertThat(limit.admit(call("a", 10, "Timeout"), false, 0)).isNegative();
        assertThat(IntStream.range(0, 50).filter(i -> limit.admit(call("a", 10, "Failure" + i), false, 0) >= 0))
                .hasSize(8);
    }
}
