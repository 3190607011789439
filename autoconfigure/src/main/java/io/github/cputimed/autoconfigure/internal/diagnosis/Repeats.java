package io.github.cputimed.autoconfigure.internal.diagnosis;

import io.github.cputimed.internal.engine.TimingEngine;
import io.github.cputimed.internal.history.History;
import io.github.cputimed.internal.series.SeriesSet;
import io.github.cputimed.internal.slow.RepeatedStatements;
import io.github.cputimed.internal.text.Text;
import io.github.cputimed.internal.timers.TimerId;
import java.util.List;
import java.util.Locale;

/** The statements that one call has run many times, in words. */
public final class Repeats {
    private static final int LONGEST_TEXT = 160;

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
                repeat.route().isRoute() ? "request" : "call",
                repeat.caller().equals(repeat.route())
                        ? ""
                        : ", from " + repeat.caller().name(),
                100 * share(repeat),
                isAmbiguous && sql != null ? " (" + shorten(sql) + ")" : "");
    }

    static List<Finding> findings(TimingEngine engine, History.Kept kept) {
        return in(engine, kept).stream()
                .limit(3)
                .map(repeat -> new Finding(
                        "repeat",
                        sentence(engine, repeat) + ". Fetch those rows with one statement.",
                        repeat.statement().name(),
                        "statements",
                        0))
                .toList();
    }

    /** Statements on one table differ most at their end. */
    private static String shorten(String sql) {
        return sql.length() <= LONGEST_TEXT
                ? sql
                : Text.oneLine(sql.substring(0, LONGEST_TEXT / 4) + " … "
                        + sql.substring(sql.length() - LONGEST_TEXT * 3 / 4));
    }
}
