package io.github.cputimed.autoconfigure.internal.endpoint.views;

import io.github.cputimed.internal.engine.TimingEngine;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.series.SeriesSet;
import io.github.cputimed.internal.timers.TimerId;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The page's filter: the timers that have the text in their name, class, statement or tags. A statement's name is followed by {@code #} and its digest. */
public final class TimerFilter implements Predicate<TimerId> {
    private final TimingEngine engine;
    private final String wanted;

    public TimerFilter(TimingEngine engine, @Nullable String text) {
        this.engine = engine;
        this.wanted = text == null ? "" : text.strip().toLowerCase(Locale.ROOT);
    }

    @Override
    public boolean test(TimerId id) {
        if (has(id.className().equals(TimerId.SQL) ? id.name() + " #" + id.method() : id.name())
                || has(id.className())
                || has(statementOf(id))) {
            return true;
        }
        SeriesSet timer = engine.timers().find(id);
        return timer != null && timer.all().stream().map(Series::tagValues).anyMatch(this::hasTags);
    }

    public boolean hasTags(List<String> values) {
        List<String> keys = engine.tags().keys();
        return IntStream.range(0, keys.size())
                .anyMatch(i -> !values.get(i).equals(TimerId.NONE) && has(keys.get(i) + "=" + values.get(i)));
    }

    /** Empty for a timer that has none. */
    String statementOf(TimerId id) {
        SeriesSet timer = engine.timers().find(id);
        return timer == null ? "" : Objects.requireNonNullElse(timer.timer().statement(), "");
    }

    private boolean has(String text) {
        return text.toLowerCase(Locale.ROOT).contains(wanted);
    }
}
