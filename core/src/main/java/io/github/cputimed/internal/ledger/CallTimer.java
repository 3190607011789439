package io.github.cputimed.internal.ledger;

import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import org.jspecify.annotations.Nullable;

/** One timed method or named section, with a series for each combination of its tags. */
public final class CallTimer {

    private static final int MAX_NOTES = 8;

    final Ledger ledger;
    final boolean isOverflow;
    final Set<String> exceptions = ConcurrentHashMap.newKeySet();

    /** This timer's place in the tree when nothing timed has called it; saves a look-up. */
    @Nullable
    Node rootNode;

    private final TimerId id;
    private final Map<List<String>, Series> series = new ConcurrentHashMap<>(2);
    private final Set<String> notes = new CopyOnWriteArraySet<>();
    private volatile boolean enabled;

    CallTimer(Ledger ledger, TimerId id, boolean enabled) {
        this.ledger = ledger;
        this.id = id;
        this.enabled = enabled;
        this.isOverflow = id.equals(TimerId.OVERFLOW);
    }

    public Ledger ledger() {
        return ledger;
    }

    public TimerId id() {
        return id;
    }

    public boolean isEnabled() {
        return enabled;
    }

    /** Calls that are open when it is switched off are still recorded. */
    public void setEnabled(boolean enabled) {
        this.enabled = enabled;
    }

    /** The series for tag values, one for each of the ledger's keys, that {@link TagValues} has admitted. */
    public Series series(List<String> tagValues) {
        Series known = series.get(tagValues);
        if (known != null) {
            return known;
        }
        Limits limits = ledger.limits();
        Series admitted = series.computeIfAbsent(
                List.copyOf(tagValues),
                values ->
                        series.isEmpty() || limits.series.tryTake(limits.seriesUsed) ? new Series(this, values) : null);
        if (admitted != null) {
            return admitted;
        }
        limits.series.fold();
        return series.computeIfAbsent(
                Collections.nCopies(tagValues.size(), TimerId.OTHER), values -> new Series(this, values));
    }

    public Collection<Series> allSeries() {
        return Collections.unmodifiableCollection(series.values());
    }

    /** Remembers why some of this timer's figures are missing or partial. */
    public void note(String reason) {
        if (!notes.contains(reason) && notes.size() < MAX_NOTES) {
            notes.add(reason);
        }
    }

    public List<String> notes() {
        return List.copyOf(notes);
    }

    void explain(@Nullable String reason) {
        if (reason != null) {
            note(reason);
            if (ledger.warnings().isNew(reason)) {
                ledger.warnings().always("Some figures are left out, first for " + id.name() + ". " + reason);
            }
        }
    }

    void reset() {
        notes.clear();
        series.values().forEach(Series::reset);
    }
}
