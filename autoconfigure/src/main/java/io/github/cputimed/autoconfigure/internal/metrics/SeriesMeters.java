package io.github.cputimed.autoconfigure.internal.metrics;

import io.github.cputimed.internal.ledger.Series;
import io.github.cputimed.internal.ledger.SeriesSink;
import io.github.cputimed.internal.stats.Sample;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Passes a series' figures to its meters, and keeps them while there is no registry yet. */
final class SeriesMeters implements SeriesSink {

    private final Series series;
    private final MeterPublisher publisher;
    private volatile @Nullable SeriesSink target;
    private @Nullable Backlog backlog;

    SeriesMeters(Series series, MeterPublisher publisher) {
        this.series = series;
        this.publisher = publisher;
    }

    @Override
    public void record(Sample sample, String exception) {
        SeriesSink meters = target;
        if (meters != null) {
            meters.record(sample, exception);
        } else {
            beforeBinding(sink -> sink.record(sample, exception));
        }
    }

    @Override
    public void split(long user, long system) {
        SeriesSink meters = target;
        if (meters != null) {
            meters.split(user, system);
        } else {
            beforeBinding(sink -> sink.split(user, system));
        }
    }

    @Override
    public void unsplit() {
        SeriesSink meters = target;
        if (meters != null) {
            meters.unsplit();
        }
    }

    @Override
    public void declare() {
        try {
            if (target == null && publisher.isStarted()) {
                bind();
            }
        } catch (Throwable fault) {
            series.timer().ledger().warnings().fault(fault);
        }
    }

    private void beforeBinding(Consumer<SeriesSink> entry) {
        synchronized (this) {
            if (!publisher.isStarted()) {
                if (backlog == null) {
                    backlog = new Backlog();
                }
                entry.accept(backlog);
                return;
            }
        }
        entry.accept(bind());
    }

    /** Threads that race here get the same meters from the registry, and only one gets the backlog. */
    private SeriesSink bind() {
        MeterFactory factory = publisher.factory();
        SeriesSink meters = factory == null ? SeriesSink.NONE : new BoundMeters(factory, series);
        Backlog waiting;
        synchronized (this) {
            waiting = backlog;
            backlog = null;
            target = meters;
        }
        if (waiting != null) {
            waiting.replay(meters);
        }
        return meters;
    }
}
