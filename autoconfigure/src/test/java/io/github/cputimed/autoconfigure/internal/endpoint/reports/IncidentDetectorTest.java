package io.github.cputimed.autoconfigure.internal.endpoint.reports;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.autoconfigure.internal.diagnosis.Finding;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class IncidentDetectorTest {
    private static final long SECOND = 1_000_000_000;

    private final IncidentDetector detector = new IncidentDetector(Duration.ofSeconds(20));
    private final List<String> told = new ArrayList<>();
    private long now;

    private void during(int seconds, String... kinds) {
        for (int i = 0; i < seconds; i++, now += SECOND) {
            Finding incident = detector.look(
                    Stream.of(kinds)
                            .map(kind -> new Finding(
                                    kind.split(" ", 2)[0],
                                    "",
                                    kind.contains(" ") ? kind.split(" ", 2)[1] : null,
                                    "now",
                                    0))
                            .toList(),
                    now);
            if (incident != null) {
                told.add(incident.kind() + " at " + now / SECOND);
            }
        }
    }

    @Test
    void oneIncidentIsToldOnceByItsGravestKindHoweverLongItLastsAndFlickers() {
        during(15, "cpu");
        during(10);
        during(10, "cpu");
        during(100, "runaway a", "cpu");
        during(10);
        during(5_000, "queue a", "runaway a", "cpu");

        assertThat(told).containsExactly("runaway at 45");
    }

    @Test
    void aLaterIncidentIsToldEvenBesideADeadlockThatNeverEnds() {
        during(30, "cpu");
        during(30);
        during(3_600, "deadlock");
        during(30, "deadlock", "heap");

        assertThat(told).containsExactly("cpu at 20", "deadlock at 80", "heap at 3680");
    }

    @Test
    void anotherCulpritIsAnotherIncidentUpToALimit() {
        during(30, "queue a");
        during(30, "queue a", "runaway b");
        assertThat(told).containsExactly("queue at 20", "runaway at 50");

        during(600, IntStream.range(0, 50).mapToObj(i -> "stuck " + i).toArray(String[]::new));
        assertThat(told).hasSize(10);
    }

    @Test
    void aFillingHeapIsToldAtOnceAndOnlyOnce() {
        List<Finding> filling = List.of(new Finding("heap", "", null, "process", 0, "heap", true, null));

        assertThat(detector.look(filling, 0)).isNotNull();
        assertThat(detector.look(List.of(), 60 * SECOND)).isNull();
        assertThat(detector.look(filling, 61 * SECOND)).isNull();
    }

    @Test
    void aPeakIsAShareOfTheCoresThatTheProcessMayUse() {
        CpuPeak peak = new CpuPeak(0.8);

        assertThat(peak.look(0, 0, 2)).isNull();
        assertThat(peak.look(SECOND, SECOND / 2, 2)).isNull();
        assertThat(peak.look(2 * SECOND, SECOND, 0.5).text())
                .isEqualTo("The process uses 0.5 of the 0.5 cores that it may use.");
    }
}
