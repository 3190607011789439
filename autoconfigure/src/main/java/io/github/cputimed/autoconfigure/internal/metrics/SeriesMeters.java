package io.github.cputimed.autoconfigure.internal.metrics;

import io.github.cputimed.internal.guard.StackHeadroom;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.series.SeriesSink;
import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.timers.TimerId;
import java.util.List;
import java.util.concurrent.TimeUnit;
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
        for (BoundMeters meters : all) {
            if (entry.isCall) {
                BoundMeters.Timers timers =
                        entry.failed || entry.cancelled ? meters.timersFor(exception) : meters.success;
                timers.wall().record(entry.wall, TimeUnit.NANOSECONDS);
                long cpu = entry.total.get(Quantity.CPU);
                if (cpu >= 0) {
                    timers.cpu().record(cpu, TimeUnit.NANOSECONDS);
                }
                for (BoundMeters.Total total : meters.totals) {
                    if (total.quantity() == Quantity.WAIT_PROCESSOR && !entry.total.has(Quantity.WAIT_OTHER)) {
                        break;
                    }
                    long amount = entry.total.get(total.quantity());
                    if (amount > 0) {
                        total.counter().accept(amount);
                    }
                }
            }
            meters.self.add(entry.self.get(Quantity.CPU));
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
