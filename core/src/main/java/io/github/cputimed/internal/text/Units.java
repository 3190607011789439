package io.github.cputimed.internal.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/** Figures for people to read, the same in every locale. NaN, which means "not measured", prints as {@code n/a}. */
public final class Units {

    private static final List<String> TIME = List.of("ns", "µs", "ms", "s");
    private static final List<String> BYTES = List.of("B", "kB", "MB", "GB", "TB");
    private static final MathContext THREE_DIGITS = new MathContext(3, RoundingMode.HALF_UP);

    private Units() {}

    public static String time(double nanos) {
        return scaled(nanos, TIME);
    }

    public static String bytes(double bytes) {
        return scaled(bytes, BYTES);
    }

    public static String percent(double share) {
        return Double.isFinite(share) ? Math.round(100 * share) + "%" : BoostFormat.NOT_AVAILABLE;
    }

    /** Three significant digits, or all whole digits where there are more. */
    public static String number(double value) {
        if (!Double.isFinite(value)) {
            return BoostFormat.NOT_AVAILABLE;
        }
        return Math.abs(value) >= 1000
                ? Long.toString(Math.round(value))
                : BigDecimal.valueOf(value)
                        .round(THREE_DIGITS)
                        .stripTrailingZeros()
                        .toPlainString();
    }

    public static String clock(Duration time) {
        Duration rounded = time.abs().plusMillis(5);
        return String.format(
                Locale.ROOT,
                "%s%02d:%02d:%02d.%02d",
                time.isNegative() ? "-" : "",
                rounded.toHours(),
                rounded.toMinutesPart(),
                rounded.toSecondsPart(),
                rounded.toMillisPart() / 10);
    }

    private static String scaled(double value, List<String> units) {
        if (!Double.isFinite(value)) {
            return BoostFormat.NOT_AVAILABLE;
        }
        int unit = 0;
        double scaled = value;
        while (Math.abs(scaled) >= 999.5 && unit < units.size() - 1) {
            scaled /= 1000;
            unit++;
        }
        return number(scaled) + " " + units.get(unit);
    }
}
