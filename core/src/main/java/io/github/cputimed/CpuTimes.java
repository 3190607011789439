package io.github.cputimed;

import io.github.cputimed.internal.text.BoostFormat;
import io.github.cputimed.internal.text.Units;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.LongBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Wall, CPU, user and system time. A part that could not be measured is empty, and prints as {@code n/a}.
 *
 * <pre>{@code
 * CpuTimes.ofNanos(2_000_000_000, 900_000_000, 100_000_000).format(1, "%ws wall, %p% CPU"); // 2.0s wall, 50.0% CPU
 * }</pre>
 */
public final class CpuTimes {

    /** Boost.Timer's default pattern, with its leading space and closing newline. */
    public static final String DEFAULT_PATTERN = BoostFormat.DEFAULT_PATTERN;

    private final long wall;
    private final @Nullable Long cpu;
    private final @Nullable Long user;

    private CpuTimes(long wall, @Nullable Long cpu, @Nullable Long user) {
        this.wall = wall;
        this.cpu = cpu;
        this.user = user;
    }

    /** Times whose CPU time is the sum of user and system time. */
    public static CpuTimes ofNanos(long wall, long user, long system) {
        return new CpuTimes(wall, Math.addExact(user, system), user);
    }

    /** Times without the user/system split. */
    public static CpuTimes ofNanos(long wall, long cpu) {
        return new CpuTimes(wall, cpu, null);
    }

    /** Wall time alone. */
    public static CpuTimes ofNanos(long wall) {
        return new CpuTimes(wall, null, null);
    }

    /** Elapsed time. */
    public Duration wall() {
        return Duration.ofNanos(wall);
    }

    /** Time on a processor. */
    public Optional<Duration> cpu() {
        return duration(cpu);
    }

    /** CPU time in user mode. */
    public Optional<Duration> user() {
        return duration(user);
    }

    /** CPU time in the kernel. */
    public Optional<Duration> system() {
        return duration(systemNanos());
    }

    /** CPU time over wall time: 1 is one processor kept busy. Empty without either. */
    public OptionalDouble cpuShare() {
        return cpu == null || wall == 0 ? OptionalDouble.empty() : OptionalDouble.of((double) cpu / wall);
    }

    /** The sum. A part that either lacks is missing from it. */
    public CpuTimes plus(CpuTimes other) {
        return combine(other, Math::addExact);
    }

    /** The difference, which may be negative. A part that either lacks is missing from it. */
    public CpuTimes minus(CpuTimes other) {
        return combine(other, Math::subtractExact);
    }

    /** Boost.Timer's default text, with six places. */
    public String format() {
        return format(BoostFormat.DEFAULT_PLACES, DEFAULT_PATTERN);
    }

    /**
     * Boost.Timer's text, whatever the locale.
     *
     * @param places decimal places of the seconds; more than 9 means 9, and fewer than 0 means 6
     * @param pattern text in which {@code %w}, {@code %u}, {@code %s} and {@code %t} stand for wall, user, system and CPU
     *     seconds, and {@code %p} for CPU time as a percentage of wall time ({@code n/a} if either is under 1 ms)
     */
    public String format(int places, String pattern) {
        return BoostFormat.format(pattern, places, wall, cpu, user, systemNanos());
    }

    /** About three digits in the unit that suits them, such as {@code 14 µs} or {@code 1.5 s}. */
    public static String formatScaled(Duration time) {
        return Units.time(time.getSeconds() * 1e9 + time.getNano());
    }

    /** {@code HH:MM:SS.xx}, with as many hours as it takes. */
    public static String formatClock(Duration time) {
        return Units.clock(time);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof CpuTimes that
                && wall == that.wall
                && Objects.equals(cpu, that.cpu)
                && Objects.equals(user, that.user);
    }

    @Override
    public int hashCode() {
        return Objects.hash(wall, cpu, user);
    }

    /** The times in self-scaling units. */
    @Override
    public String toString() {
        return scaled(wall) + " wall, " + scaled(user) + " user + " + scaled(systemNanos()) + " system = " + scaled(cpu)
                + " CPU";
    }

    private @Nullable Long systemNanos() {
        return apply(cpu, user, Math::subtractExact);
    }

    private CpuTimes combine(CpuTimes other, LongBinaryOperator operator) {
        return new CpuTimes(
                operator.applyAsLong(wall, other.wall),
                apply(cpu, other.cpu, operator),
                apply(user, other.user, operator));
    }

    private static @Nullable Long apply(@Nullable Long a, @Nullable Long b, LongBinaryOperator operator) {
        return a == null || b == null ? null : operator.applyAsLong(a, b);
    }

    private static Optional<Duration> duration(@Nullable Long nanos) {
        return Optional.ofNullable(nanos).map(Duration::ofNanos);
    }

    private static String scaled(@Nullable Long nanos) {
        return Units.time(nanos == null ? Double.NaN : nanos.doubleValue());
    }
}
