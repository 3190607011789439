package io.github.cputimed.internal.series;

import io.github.cputimed.internal.guard.Warnings;
import io.github.cputimed.internal.limits.Limit;
import io.github.cputimed.internal.limits.Limits;
import io.github.cputimed.internal.reading.Calibration;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.stats.Tally;
import io.github.cputimed.internal.timers.CallTimer;
import io.github.cputimed.internal.timers.TimerId;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An application's timers, and the switch for them all. */
public final class TimerRegistry {
    private final Switches switches = new Switches();
    private final Series.Context context;
    private final Map<TimerId, SeriesSet> timers = new ConcurrentHashMap<>();
    private volatile @Nullable SeriesSet overflow;
    private volatile boolean enabled = true;

    public TimerRegistry(Limits limits, SeriesSink.Source sinks, Calibration measured, Warnings warnings) {
        this.context = new Series.Context(
                limits,
                switches,
                sinks,
                measured.measures(Quantity.USER_TICKS),
                measured.measures(Quantity.WAIT_OTHER),
                measured.collectorStalls(),
                warnings);
    }

    /** The timer with this id, or the one called {@code other} once there are too many. */
    public SeriesSet get(TimerId id) {
        SeriesSet timer = timers.get(id);
        if (timer != null) {
            return timer;
        }
        timer = overflow;
        return timer != null ? timer : add(id);
    }

    public @Nullable SeriesSet find(TimerId id) {
        return timers.get(id);
    }

    public Collection<SeriesSet> all() {
        return Collections.unmodifiableCollection(timers.values());
    }

    public boolean isEnabled() {
        return enabled;
    }

    /** Switches every timer, and those to come. */
    public synchronized void setEnabled(boolean enabled) {
        this.enabled = enabled;
        switches.isAnyOn = enabled;
        switches.areAllOn = enabled;
        timers.values().forEach(each -> each.timer().setEnabled(enabled));
    }

    /** Switches one timer, whatever the rest do. */
    public synchronized void setEnabled(CallTimer timer, boolean on) {
        switches.isAnyOn = switches.isAnyOn || on;
        switches.areAllOn = switches.areAllOn && on;
        timer.setEnabled(on);
    }

    public Switches switches() {
        return switches;
    }

    public void forEachTally(Consumer<Tally> visitor) {
        timers.values().forEach(timer -> timer.all().forEach(series -> visitor.accept(series.ownTally())));
    }

    /** Clears figures and notes. What the sinks were told stays. */
    public void reset() {
        for (SeriesSet each : timers.values()) {
            each.timer().reset();
            each.all().forEach(Series::reset);
        }
    }

    private synchronized SeriesSet add(TimerId id) {
        Limit limit = context.limits().timers;
        boolean isFolded = !timers.containsKey(id) && timers.size() >= limit.max();
        TimerId admitted = isFolded ? TimerId.OVERFLOW : id;
        SeriesSet timer = timers.get(admitted);
        if (timer == null) {
            timer = new SeriesSet(new CallTimer(admitted, enabled, context.warnings()), context);
            timers.put(admitted, timer);
        }
        if (isFolded) {
            overflow = timer;
            limit.warn();
        }
        return timer;
    }
}
