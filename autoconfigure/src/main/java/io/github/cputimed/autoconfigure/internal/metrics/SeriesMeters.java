package io.github.cputimed.autoconfigure.internal.metrics;

import io.github.cputimed.internal.guard.StackHeadroom;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.series.SeriesSink;
import io.github.cputimed.internal.stats.Batch;
import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.timers.TimerId;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Adds a series' figures to its meters in each registry, and keeps them while there is none yet. */
final class SeriesMeters implements SeriesSink {
    private final TimerId id;
    private final List<String> tagValues;
    private final Registries registries;
    private volatile BoundMeters @Nullable [] bound;
    private volatile @Nullable List<MeterFactory> boundTo;
    private @Nullable StartUpBacklog backlog;

    /** Only the thread of its batch uses it, so threads may race on this field. */
    private @Nullable BatchedCalls batched;

    SeriesMeters(TimerId id, List<String> tagValues, Registries registries) {
        this.id = id;
        this.tagValues = tagValues;
        this.registries = registries;
    }

    @Override
    public void record(Entry entry, String exception) {
        BoundMeters[] all = bound;
        if (all == null) {
            beforeBinding(sink -> sink.record(entry, exception));
            return;
        }
        Batch batch = entry.batch;
        if (batch != null && entry.isCall && !entry.failed && !entry.cancelled) {
            BatchedCalls calls = batched;
            if (calls == null || calls.batch != batch) {
                calls = new BatchedCalls(batch, all);
                batched = calls;
            }
            calls.add(entry);
        } else {
            for (BoundMeters meters : all) {
                meters.record(entry, exception);
            }
        }
        for (int i = 0; entry.isCall && entry.total.has(Quantity.WAIT_OTHER) && i < all.length; i++) {
            all[i].addWaits(entry.total);
        }
    }

    @Override
    public void split(long user, long system) {
        BoundMeters[] all = bound;
        if (all == null) {
            beforeBinding(sink -> sink.split(user, system));
            return;
        }
        for (BoundMeters meters : all) {
            meters.split(user, system);
        }
    }

    @Override
    public void unsplit() {
        BoundMeters[] all = bound;
        for (int i = 0; all != null && i < all.length; i++) {
            all[i].unsplit();
        }
    }

    @Override
    public void openFor(long nanos) {
        declare();
        BoundMeters[] all = bound;
        for (int i = 0; all != null && i < all.length; i++) {
            all[i].openFor(nanos);
        }
    }

    @Override
    public void declare() {
        List<MeterFactory> factories = registries.factories();
        if (factories != null && !factories.equals(boundTo)) {
            bind(factories);
        }
    }

    private void beforeBinding(Consumer<SeriesSink> entry) {
        List<MeterFactory> factories;
        synchronized (this) {
            factories = registries.factories();
            if (factories == null) {
                if (backlog == null) {
                    backlog = new StartUpBacklog();
                }
                entry.accept(backlog);
                return;
            }
        }
        bind(factories);
        entry.accept(this);
    }

    /** Threads that race here get the same meters from the registry, and only one gets the backlog. */
    private void bind(List<MeterFactory> factories) {
        StackHeadroom.require();
        BoundMeters[] meters = factories.stream()
                .map(factory -> new BoundMeters(factory, id, tagValues))
                .toArray(BoundMeters[]::new);
        StartUpBacklog waiting;
        synchronized (this) {
            waiting = backlog;
            backlog = null;
            bound = meters;
            boundTo = factories;
        }
        if (waiting != null) {
            waiting.replay(this);
        }
    }
}
