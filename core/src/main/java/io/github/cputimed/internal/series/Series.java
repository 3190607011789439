package io.github.cputimed.internal.series;

import io.github.cputimed.internal.guard.Warnings;
import io.github.cputimed.internal.history.Period;
import io.github.cputimed.internal.limits.Limits;
import io.github.cputimed.internal.log.Subject;
import io.github.cputimed.internal.reading.MissingReasons;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.stats.Tally;
import io.github.cputimed.internal.stats.Totals;
import io.github.cputimed.internal.stats.UserSystemSplitter;
import io.github.cputimed.internal.timers.CallTimer;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tree.OwnedTallies;
import io.github.cputimed.internal.tree.TreeNode;
import io.github.cputimed.internal.tree.TreePosition;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import org.jspecify.annotations.Nullable;

/**
 * The calls to one timer that share their tag values. Most nodes of the tree only ever see one series, so a series counts
 * its calls in the nodes that it was first to reach, and a call is added up once for both.
 */
public final class Series extends Subject {
    /** What all series of an application share. */
    record Context(
            Limits limits,
            Switches switches,
            SeriesSink.Source sinks,
            boolean split,
            boolean waits,
            boolean collectorStalls,
            Warnings warnings) {}

    private final CallTimer timer;
    private final Switches switches;
    private final List<String> tagValues;
    private final Context context;
    /** The calls that ended in a node of another series. */
    private final Tally elsewhere = new Tally();

    private final OwnedTallies inItsNodes = new OwnedTallies();
    private final Set<String> exceptions = new CopyOnWriteArraySet<>();
    private final @Nullable UserSystemSplitter splitter;
    private final @Nullable WaitReasonDivider waits;
    private final SeriesSink sink;

    Series(CallTimer timer, List<String> tagValues, Context context) {
        this.timer = timer;
        this.switches = context.switches;
        this.tagValues = tagValues;
        this.context = context;
        this.splitter = context.split ? new UserSystemSplitter() : null;
        this.waits = context.waits ? new WaitReasonDivider(context.collectorStalls) : null;
        this.sink = context.sinks.sinkFor(timer.id(), tagValues);
    }

    public CallTimer timer() {
        return timer;
    }

    /** Whether its timer is switched on. */
    public boolean isEnabled() {
        return switches.areAllOn || timer.isEnabled();
    }

    @Override
    public boolean maySample() {
        return timer.maySample();
    }

    @Override
    public boolean foldsRecursion() {
        return !timer.isOverflow();
    }

    public List<String> tagValues() {
        return tagValues;
    }

    /** Makes the series known to its sink before its first call. It never throws. */
    public void declare() {
        try {
            sink.declare();
        } catch (Throwable fault) {
            context.warnings.fault(fault);
        }
    }

    /** Tells its sink the age of its oldest call that holds a thread. It never throws. */
    public void openFor(long nanos) {
        try {
            sink.openFor(nanos);
        } catch (Throwable fault) {
            context.warnings.fault(fault);
        }
    }

    public Totals totals(Period period) {
        Totals sum = new Totals();
        period.add(elsewhere, sum);
        inItsNodes.addTo(sum, period);
        return sum;
    }

    /** The user and system time of the period, whose totals are given. */
    public UserSystemSplitter.@Nullable Parts split(Period period, Totals totals) {
        if (splitter == null || period.isAll()) {
            return splitter == null ? null : splitter.totals();
        }
        long user = totals.total(Quantity.USER_TICKS);
        long system = totals.total(Quantity.SYSTEM_TICKS);
        boolean allSplit = totals.callsWith(Quantity.USER_TICKS) == totals.callsWith(Quantity.CPU);
        return allSplit && user + system > 0
                ? UserSystemSplitter.divide(totals.total(Quantity.CPU), user, system)
                : null;
    }

    /** Its one tally that no node has. */
    Tally ownTally() {
        return elsewhere;
    }

    /**
     * Adds self figures, and with them a finished call if the entry is one.
     *
     * @param nestedInItsPlace whether the call's caller has the same node, which only an {@code other} node allows
     */
    public void record(Entry entry, TreePosition place, boolean nestedInItsPlace, Outcome outcome) {
        if (entry.isCall) {
            repay(entry.total.get(Quantity.CPU));

            if (waits != null) {
                waits.divide(entry.wall, entry.total, !entry.wasReadInFull);
            }
        }
        if (place instanceof TreeNode node && node.isOwnedBy(inItsNodes)) {
            node.addForOwner(entry);
        } else {
            place.add(entry, nestedInItsPlace);
            elsewhere.add(entry);
        }
        MissingReasons gaps = entry.total.gaps();
        for (int i = 0; gaps != null && i < gaps.reasons().size(); i++) {
            timer.explain(gaps.reasons().get(i));
        }
        try {
            sink.record(entry, entry.failed ? admit(outcome.tag) : outcome.tag);
            if (splitter != null && entry.isCall) {
                split(splitter, entry.total);
            }
        } catch (Throwable fault) {
            context.warnings.fault(fault);
        }
        if (timer.isOverflow() && entry.isCall) {
            context.limits.timers.fold();
        }
    }

    void reset() {
        elsewhere.reset();
        if (splitter != null) {
            splitter.reset();
        }
    }

    private void split(UserSystemSplitter divider, Usage call) {
        if (!call.has(Quantity.CPU) || !call.has(Quantity.USER_TICKS)) {
            sink.unsplit();
            return;
        }
        UserSystemSplitter.Parts parts =
                divider.add(call.get(Quantity.CPU), call.get(Quantity.USER_TICKS), call.get(Quantity.SYSTEM_TICKS));
        if (parts != null) {
            sink.split(parts.user(), parts.system());
        }
    }

    private String admit(String exception) {
        if (exceptions.contains(exception)) {
            return exception;
        }
        Limits limits = context.limits;
        if (!limits.exceptions.admit(timer.exceptions, exception)) {
            limits.exceptions.fold();
            return TimerId.OTHER;
        }
        if (!limits.series.tryTake()) {
            limits.series.fold();
            return TimerId.OTHER;
        }
        exceptions.add(exception);
        return exception;
    }
}
