package io.github.cputimed.autoconfigure.internal.auto.names;

import io.github.cputimed.internal.engine.TimingEngine;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.series.SeriesSet;
import io.github.cputimed.internal.timers.CallTimer;
import io.github.cputimed.internal.timers.TagValues;
import io.github.cputimed.internal.timers.TimerId;
import io.micrometer.common.KeyValue;
import io.micrometer.observation.Observation;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The timer of a route, a part of a request or an observation. Whoever keeps it has nothing to look up for a call. */
public final class AutoTimer {
    private final TimerId id;
    private final boolean excluded;
    private final TimingEngine engine;

    // Threads that race on these find values that are as good.
    private @Nullable SeriesSet set;
    private @Nullable Series untagged;
    private @Nullable Series latest;

    AutoTimer(TimerId id, boolean excluded, TimingEngine engine) {
        this.id = id;
        this.excluded = excluded;
        this.engine = engine;
    }

    public TimerId id() {
        return id;
    }

    public boolean isExcluded() {
        return excluded;
    }

    /** Null for one that is excluded or switched off. */
    public @Nullable SeriesSet ifEnabled() {
        SeriesSet known = set;
        if (known == null && !excluded) {
            known = engine.timers().get(id);
            known.timer().wanted(false);
            set = known;
        }
        return known != null && known.timer().isEnabled() ? known : null;
    }

    /** As {@link #ifEnabled}, for a request, which has its latest series at hand. */
    public @Nullable CallTimer timerIfEnabled() {
        Series known = latest;
        if (known != null) {
            return known.isEnabled() ? known.timer() : null;
        }
        SeriesSet found = ifEnabled();
        return found == null ? null : found.timer();
    }

    /** Gives a statement's timer its text, or with null the reason why it has none. */
    public void describe(@Nullable String statement) {
        CallTimer timer = excluded ? null : engine.timers().get(id).timer();
        if (timer == null || timer.isOverflow()) {
            return;
        }
        if (statement != null) {
            timer.setStatement(statement);
        } else {
            timer.note("Its text is left out, as it cannot be told with certainty which parts of it are values.");
        }
    }

    /** It tells whether its calls are busy, before the tags of the next are known. Null before its first call. */
    public @Nullable Series latestSeries() {
        return latest;
    }

    /** The series of a call whose tags are the observation's keys, or with null unset. */
    public @Nullable Series series(Observation.@Nullable ContextView observation) {
        Series known = observation == null ? untagged : null;
        if (known != null) {
            return known.isEnabled() ? known : null;
        }
        SeriesSet timer = ifEnabled();
        TagValues tags = engine.tags();
        if (timer == null) {
            return null;
        }
        if (observation == null || tags.keys().isEmpty()) {
            if (untagged == null) {
                untagged = timer.series(tags.unset());
                latest = untagged;
            }
            return untagged;
        }
        List<String> values = new ArrayList<>(tags.keys().size());
        for (String key : tags.keys()) {
            values.add(tags.admit(values.size(), valueOf(key, observation)));
        }
        Series tagged = timer.series(values);
        latest = tagged;
        return tagged;
    }

    public static @Nullable String valueOf(String key, Observation.ContextView observation) {
        KeyValue found = observation.getLowCardinalityKeyValue(key);
        found = found != null ? found : observation.getHighCardinalityKeyValue(key);
        return found == null ? null : found.getValue();
    }
}
