package io.github.cputimed.autoconfigure.internal.process.threads;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

class TrailTest {
    private final Trail trail = new Trail(0);

    @Test
    void timeInAQueueStaysThereWhenTheCallMovesOn() {
        trail.moveTo(Place.Kind.CONNECTION, "connection", 27, 26);
        trail.moveTo(Place.Kind.OTHER, "Partner.ask", 30, 1);

        assertThat(trail.spentAt(Place.Kind.CONNECTION)).isEqualTo(28);
        assertThat(trail.spentAt(Place.Kind.OTHER)).isOne();
    }

    @Test
    void aLoopOfShortWaitsAddsUp() {
        trail.moveTo(Place.Kind.OTHER, "Retries.pause", 10, 1);
        trail.moveTo(Place.Kind.OTHER, "Retries.pause", 20, 1);

        assertThat(trail.spentAt(Place.Kind.OTHER)).isEqualTo(11);
    }

    @Test
    void aVirtualThreadHasItsCarriersCpuTimeOnlyBetweenLooksAtWhichItRan() {
        trail.carriedBy(null, Map.of("one", 100L));
        trail.carriedBy("one", Map.of("one", 200L));
        trail.carriedBy("one", Map.of("one", 230L));

        assertThat(trail.onCarriers()).isEqualTo(30);
    }
}
