package io.github.cputimed.autoconfigure.internal.diagnosis;

import io.github.cputimed.internal.engine.TimingEngine;
import io.github.cputimed.internal.history.History;
import io.github.cputimed.internal.history.Period;
import io.github.cputimed.internal.series.SeriesSet;
import io.github.cputimed.internal.slow.RepeatedStatements;
import io.github.cputimed.internal.text.Text;
import io.github.cputimed.internal.timers.TimerId;
import java.util.List;
import java.util.Locale;

/** The statements that one call has run many times, in words. */
public final class Repeats {
    private static final int LONGEST_TEXT = 160;

    // A repeat is a finding where its runs in one call take long together, or a little and a fair share of that call.
    private static final long LONG = 50_000_000;
    private static final long SHORTEST = 1_000_000;
    private static final double SMALLEST_SHARE = 0.05;

    private Repeats() {}

    public static List<RepeatedStatements.Repeat> in(TimingEngine engine, History.Kept kept) {
        TimeRange span = TimeRange.of(kept);
        return engine.repeats().all().stream()
                .filter(repeat -> span.overlaps(repeat.first(), repeat.last()))
                .toList();
    }

    public static double runs(RepeatedStatements.Repeat repeat) {
        return (double) repeat.runs() / repeat.calls();
    }

    public static double share(RepeatedStatements.Repeat repeat) {
        return Math.min(1, (double) repeat.wall() / repeat.wallOfTheRoute());
    }

    /** It has the statement's text where others have the same name. */
    public static String sentence(TimingEngine engine, RepeatedStatements.Repeat repeat) {
        TimerId id = repeat.statement();
        SeriesSet timer = engine.timers().find(id);
        String sql = timer == null ? null : timer.timer().statement();
        boolean isAmbiguous = engine.timers().all().stream()
                .map(each -> each.timer().id())
                .anyMatch(other -> other.name().equals(id.name()) && !other.equals(id));
        return String.format(
                Locale.ROOT,
                "%s runs %s %.0f times a %s%s, for %.0f%% of its time%s",
                repeat.route().name(),
                id.name(),
                runs(repeat),
                unitOf(repeat),
                repeat.caller().equals(repeat.route())
                        ? ""
                        : ", from " + repeat.caller().name(),
                100 * share(repeat),
                isAmbiguous && sql != null ? " (" + shorten(sql) + ")" : "");
    }

    static List<Finding> findings(TimingEngine engine, History.Kept kept) {
        return in(engine, kept).stream()
                .filter(Repeats::isNoticeable)
                .limit(3)
                .map(repeat -> new Finding(
                        "repeat",
                        sentence(engine, repeat) + ". " + howOften(engine, repeat) + adviceFor(repeat.statement()),
                        repeat.statement().name(),
                        "statements",
                        0))
                .toList();
    }

    private static boolean isNoticeable(RepeatedStatements.Repeat repeat) {
        long each = repeat.wall() / repeat.calls();
        return each >= LONG || (each >= SHORTEST && share(repeat) >= SMALLEST_SHARE);
    }

    /** Nothing where most calls do it. */
    private static String howOften(TimingEngine engine, RepeatedStatements.Repeat repeat) {
        SeriesSet route = engine.timers().find(repeat.route());
        long oneIn =
                route == null ? 1 : Math.round((double) route.totals(Period.ALL).calls() / repeat.calls());
        return oneIn < 2 ? "" : "That happens in 1 " + unitOf(repeat) + " of " + oneIn + ". ";
    }

    private static String unitOf(RepeatedStatements.Repeat repeat) {
        return repeat.route().isRoute() ? "request" : "call";
    }

    private static String adviceFor(TimerId statement) {
        return switch (statement.name().split(" ", 2)[0]) {
            case "SELECT" -> "Fetch those rows with one statement.";
            case "INSERT", "UPDATE", "DELETE", "MERGE", "REPLACE", "UPSERT" ->
                "Send them as one batch, with JdbcTemplate.batchUpdate or hibernate.jdbc.batch_size.";
            default -> "See whether one call could do for all.";
        };
    }

    /** Statements on one table differ most at their end. */
    private static String shorten(String sql) {
        return sql.length() <= LONGEST_TEXT
                ? sql
                : Text.oneLine(sql.substring(0, LONGEST_TEXT / 4) + " … "
                        + sql.substring(sql.length() - LONGEST_TEXT * 3 / 4));
    }
}
