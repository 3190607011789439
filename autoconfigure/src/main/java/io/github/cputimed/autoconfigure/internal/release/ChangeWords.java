package io.github.cputimed.autoconfigure.internal.release;

import io.github.cputimed.autoconfigure.internal.release.RouteChange.Cause;
import io.github.cputimed.internal.text.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A route's change in one sentence. */
public final class ChangeWords {

    private ChangeWords() {}

    /** Null for a route that has not changed. */
    public static @Nullable String of(Comparison comparison, RouteChange route) {
        Cause cause = route.cause();
        if (cause == null) {
            return null;
        }
        String unit = route.id().isRoute() ? " a request" : " a run";
        String from = cause.caller() == null || cause.caller().equals(route.id())
                ? ""
                : ", from " + cause.caller().name();
        List<String> parts = new ArrayList<>();
        if (route.hasOtherStatements()) {
            parts.add("runs " + count(route.statements().after(), "statement") + unit + " instead of "
                    + number(route.statements().before()) + from);
        } else if (route.lead() == Figure.CALLS) {
            parts.add("calls " + cause.id().name() + " " + count(cause.calls().after(), "time") + unit + " instead of "
                    + number(cause.calls().before()) + from);
        } else if (route.lead() == Figure.ALLOCATION) {
            parts.add("allocates " + Units.bytes(route.allocation().after()) + unit + " instead of "
                    + Units.bytes(route.allocation().before()) + where(cause));
        }
        if (route.hasOtherCpu()) {
            parts.add("takes " + Units.percent(Math.abs(route.cpuRise())) + (route.cpuRise() > 0 ? " more" : " less")
                    + " CPU time" + (parts.isEmpty() ? where(cause) : ""));
        }
        return "Since " + comparison.current().name() + ", " + route.id().name() + " " + String.join(", and ", parts)
                + ".";
    }

    private static String where(Cause cause) {
        return switch (cause.kind()) {
            case NEW -> ", in a new call to " + cause.id().name();
            case CALLS ->
                ", in " + count(cause.calls().after(), "call") + " to "
                        + cause.id().name() + " instead of "
                        + number(cause.calls().before());
            case COST ->
                cause.caller() == null
                        ? ", outside its timed callees"
                        : ", in " + cause.id().name();
        };
    }

    private static String count(double amount, String noun) {
        return number(amount) + " " + noun + (number(amount).equals("1") ? "" : "s");
    }

    private static String number(double amount) {
        return String.format(Locale.ROOT, "%.1f", amount).replaceFirst("\\.0$", "");
    }
}
