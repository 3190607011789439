package io.github.cputimed.internal.text;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/** Boost.Timer's report text. Times are nanoseconds; a part that was not measured prints as {@code n/a}. */
public final class BoostFormat {

    public static final String DEFAULT_PATTERN = " %ws wall, %us user + %ss system = %ts CPU (%p%)\n";
    public static final int DEFAULT_PLACES = 6;
    public static final String NOT_AVAILABLE = "n/a";

    private static final int MAX_PLACES = 9;

    /** Boost gives no percentage unless wall and CPU time both exceed a millisecond. */
    private static final double SHORTEST_FOR_PERCENT = 0.001;

    private BoostFormat() {}

    /** For times that cannot be negative: a negative one stands for "not measured". */
    public static String format(String pattern, int places, long wall, long cpu, long user, long system) {
        return format(pattern, places, wall, measured(cpu), measured(user), measured(system));
    }

    public static String format(
            String pattern, int places, long wall, @Nullable Long cpu, @Nullable Long user, @Nullable Long system) {
        int digits = places < 0 ? DEFAULT_PLACES : Math.min(places, MAX_PLACES);
        StringBuilder text = new StringBuilder();
        int i = 0;
        while (i < pattern.length()) {
            char field = pattern.charAt(i) == '%' && i + 1 < pattern.length() ? pattern.charAt(i + 1) : ' ';
            String value = switch (field) {
                case 'w' -> seconds(wall, digits);
                case 'u' -> seconds(user, digits);
                case 's' -> seconds(system, digits);
                case 't' -> seconds(cpu, digits);
                case 'p' -> percent(wall, cpu);
                default -> null;
            };
            if (value == null) {
                text.append(pattern.charAt(i++));
            } else {
                text.append(value);
                i += 2;
                if (value.equals(NOT_AVAILABLE) && field != 'p' && endsWithUnit(pattern, i)) {
                    i++;
                }
            }
        }
        return text.toString();
    }

    /** Whether a lone "s" follows, which would turn {@code n/a} into "n/as". */
    private static boolean endsWithUnit(String pattern, int at) {
        return pattern.startsWith("s", at)
                && (at + 1 == pattern.length() || !Character.isLetter(pattern.charAt(at + 1)));
    }

    private static @Nullable Long measured(long nanos) {
        return nanos < 0 ? null : nanos;
    }

    private static String seconds(@Nullable Long nanos, int places) {
        return nanos == null ? NOT_AVAILABLE : fixed(nanos / 1e9, places);
    }

    private static String percent(long wall, @Nullable Long cpu) {
        // Boost compares its doubles with a long double, and the double nearest to 0.001 lies above that.
        if (cpu == null || wall / 1e9 < SHORTEST_FOR_PERCENT || cpu / 1e9 < SHORTEST_FOR_PERCENT) {
            return NOT_AVAILABLE;
        }
        return fixed((cpu / 1e9) / (wall / 1e9) * 100.0, 1);
    }

    /** Rounds the double's exact binary value, as C does. Java's formatter rounds its shortest decimal form instead. */
    private static String fixed(double value, int places) {
        String digits = new BigDecimal(Math.abs(value))
                .setScale(places, RoundingMode.HALF_EVEN)
                .toPlainString();
        return value < 0 ? "-" + digits : digits;
    }
}
