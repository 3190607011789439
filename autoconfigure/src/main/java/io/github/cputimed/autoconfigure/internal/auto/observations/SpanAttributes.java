package io.github.cputimed.autoconfigure.internal.auto.observations;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimers;
import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.engine.TimingEngine;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.micrometer.common.KeyValue;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationFilter;

/** Gives a span its CPU time and allocation. Filters run before any handler's stop, and so before the span takes its attributes. */
public final class SpanAttributes implements ObservationFilter {
    private final TimingObservationHandler handler;
    private final AutoTimers timers;

    public SpanAttributes(TimingObservationHandler handler, AutoTimers timers) {
        this.handler = handler;
        this.timers = timers;
    }

    @Override
    public Observation.Context map(Observation.Context context) {
        Object state = handler.stateOf(context);
        TimingRuntime running = state == null ? null : timers.running();
        if (running != null && state instanceof Call call && !call.isFinished()) {
            try {
                if (call instanceof ObservedCall observed) {
                    observed.closeScopes();
                    observed.endedAfter(observed.tracker.elapsed(call));
                }
                if (!(call instanceof ObservedCall observed) || observed.hadAScope()) {
                    addKeys(
                            context,
                            running.engine(),
                            running.engine().tracker().usedSoFar(call));
                }
            } catch (Throwable fault) {
                running.engine().tracker().fault(fault);
            }
        }
        return context;
    }

    private static void addKeys(Observation.Context context, TimingEngine engine, Usage used) {
        used.leaveOut(engine.calibration().unmeasured());
        addKey(context, "cputimed.cpu.ns", used.get(Quantity.CPU));
        addKey(context, "cputimed.allocated.bytes", used.get(Quantity.ALLOCATION));
    }

    private static void addKey(Observation.Context context, String key, long amount) {
        if (amount >= 0) {
            context.addHighCardinalityKeyValue(KeyValue.of(key, Long.toString(amount)));
        }
    }
}
