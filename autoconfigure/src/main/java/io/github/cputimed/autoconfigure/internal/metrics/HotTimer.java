package io.github.cputimed.autoconfigure.internal.metrics;

import io.micrometer.core.instrument.AbstractTimer;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.distribution.NoopHistogram;
import java.lang.reflect.Field;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Records into a Micrometer timer, at less cost where it is called thousands of times a second.
 *
 * <p>Most of what {@code Timer.record} costs is a reading of the system clock, by which it ages its maximum. A value no
 * higher than one recorded within the last millisecond cannot change that maximum, so it only needs adding to the count
 * and the sum. Micrometer has no method for that, so this reaches the two adders themselves, but only in the versions of
 * the Prometheus timer that are known to keep nothing else. Every other timer gets every value through {@code record}.
 */
final class HotTimer {

    private static final String KNOWN_CLASS = "io.micrometer.prometheusmetrics.PrometheusTimer";
    private static final Pattern KNOWN_VERSIONS = Pattern.compile("1\\.(15|18)\\.\\d+");
    private static final long MAXIMUM_HOLDS_FOR = 1_000_000;

    private final Timer timer;
    private final @Nullable Adders adders;

    // Written only after a full record, so a race can cost an extra one but cannot lose a maximum.
    private volatile long recentMaximum = -1;
    private volatile long recordedAt;

    private record Adders(LongAdder count, LongAdder totalNanos) {}

    HotTimer(Timer timer) {
        this.timer = timer;
        this.adders = addersOf(timer);
    }

    /** @param now the wall clock's reading, which the caller has anyway */
    void record(long nanos, long now) {
        long age = now - recordedAt;
        if (adders != null && age >= 0 && age < MAXIMUM_HOLDS_FOR && nanos <= recentMaximum) {
            adders.count.increment();
            adders.totalNanos.add(nanos);
            return;
        }
        timer.record(nanos, TimeUnit.NANOSECONDS);
        if (adders != null) {
            recentMaximum = nanos;
            recordedAt = now;
        }
    }

    private static @Nullable Adders addersOf(Timer timer) {
        Class<?> type = timer.getClass();
        if (!type.getName().equals(KNOWN_CLASS) || !isKnownVersion(type) || !isKnownVersion(AbstractTimer.class)) {
            return null;
        }
        try {
            boolean keepsNothingElse = read(timer, type, "histogram") == null
                    && read(timer, type, "exemplarSampler") == null
                    && read(timer, AbstractTimer.class, "histogram") instanceof NoopHistogram
                    && read(timer, AbstractTimer.class, "intervalEstimator") == null;
            return keepsNothingElse
                            && read(timer, type, "count") instanceof LongAdder count
                            && read(timer, type, "totalTime") instanceof LongAdder total
                    ? new Adders(count, total)
                    : null;
        } catch (ReflectiveOperationException | RuntimeException sealedOff) {
            return null;
        }
    }

    private static boolean isKnownVersion(Class<?> type) {
        return KNOWN_VERSIONS
                .matcher(String.valueOf(type.getPackage().getImplementationVersion()))
                .matches();
    }

    private static @Nullable Object read(Timer timer, Class<?> owner, String name) throws ReflectiveOperationException {
        Field field = owner.getDeclaredField(name);
        field.setAccessible(true);
        return field.get(timer);
    }
}
