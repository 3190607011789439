package io.github.cputimed.autoconfigure.internal.process.threads;

import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where one open call's time has gone, as the looks at it have found. Times are nanoseconds. */
final class Trail {
    final long began;

    /** As a stack has shown it. */
    RunningCall.@Nullable Origin origin;

    private final Map<Place.Kind, Long> spent = new EnumMap<>(Place.Kind.class);
    private long age;
    private Place.@Nullable Kind kind;
    private @Nullable Object likelyPlace;
    private Map<String, Long> cpuOfCarriers = Map.of();
    private long onCarriers;

    Trail(long began) {
        this.began = began;
    }

    /** What it was waiting for at the last look, if it has not moved since. */
    Place.@Nullable Kind stillAt(Object place, long ageNow, long stepAge) {
        return place.equals(likelyPlace) && stepAge >= ageNow - age ? kind : null;
    }

    /** It has been at this kind of place since its last timed call began or ended, and before that where it was last seen. */
    void moveTo(Place.Kind kindNow, Object place, long ageNow, long stepAge) {
        long elapsed = Math.max(0, ageNow - age);
        long here = Math.min(elapsed, stepAge);
        spent.merge(kindNow, here, Long::sum);
        if (kind != null) {
            spent.merge(kind, elapsed - here, Long::sum);
        }
        age += elapsed;
        kind = kindNow;
        likelyPlace = place;
    }

    /** Takes the CPU time of all carriers. A virtual thread that runs at two looks is taken to have had its carrier between them. */
    void carriedBy(@Nullable String carrier, Map<String, Long> cpu) {
        Long before = carrier == null ? null : cpuOfCarriers.get(carrier);
        onCarriers += before == null ? 0 : Math.max(0, cpu.getOrDefault(carrier, 0L) - before);
        cpuOfCarriers = carrier == null ? Map.of() : cpu;
    }

    long spentAt(Place.Kind where) {
        return spent.getOrDefault(where, 0L);
    }

    /** An estimate of its CPU time, for a virtual thread. */
    long onCarriers() {
        return onCarriers;
    }
}
