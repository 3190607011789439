package io.github.cputimed.autoconfigure.internal.auto.observations;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimers;
import io.github.cputimed.autoconfigure.internal.auto.sql.StatementTimers;
import io.github.cputimed.autoconfigure.internal.auto.web.RequestCall;
import io.github.cputimed.autoconfigure.internal.libraries.OptionalLibraries;
import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.engine.TimingEngine;
import io.github.cputimed.internal.guard.OverflowSafe;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tracking.CallTracker;
import io.micrometer.common.KeyValue;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationFilter;
import io.micrometer.observation.ObservationHandler;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Makes a call of each observation. It is a filter too, since filters run before any handler's stop, and so before the span
 * takes its attributes.
 */
public final class TimingObservationHandler implements ObservationHandler<Observation.Context>, ObservationFilter {
    private static final int MAX_KINDS = 1_000;

    /** Only a span has a use for an observation's CPU time before its replay, and it cannot mark a figure as an estimate. */
    private static final boolean TRACING = OptionalLibraries.has("io.micrometer.tracing.Tracer");

    private final AutoTimers timers;
    private final ObservedTimers names;
    private final Map<Class<?>, ContextKind> kinds = new ConcurrentHashMap<>();

    /** The class of those requests, once it is known that they are not needed. It is asked about each. */
    private @Nullable Class<?> passedOver;

    private volatile boolean takesLettuce = true;

    public TimingObservationHandler(AutoTimers timers, StatementTimers statements, FilteredTags filtered) {
        this.timers = timers;
        this.names = new ObservedTimers(timers, statements, filtered);
    }

    /** For where something else times its commands. */
    public void passOverLettuce() {
        takesLettuce = false;
    }

    /** A servlet request is timed by its filters, and needs its observation only for tags and for its span. */
    @Override
    public boolean supportsContext(Observation.Context context) {
        if (context.getClass() == passedOver) {
            return false;
        }
        ContextKind kind = kindOf(context);
        if (kind == ContextKind.SERVLET_REQUEST && !TRACING && timers.isWithoutTags()) {
            passedOver = context.getClass();
            return false;
        }
        return kind != ContextKind.PLUMBING && (kind != ContextKind.LETTUCE || takesLettuce);
    }

    @Override
    public void onStart(Observation.Context context) {
        TimingRuntime running = timers.running();
        if (running == null || String.valueOf(context.getName()).startsWith("spring.security.http.")) {
            return;
        }
        TimingEngine engine = running.engine();
        CallTracker tracker = engine.tracker();
        try {
            ContextKind kind = kindOf(context);
            boolean isRequest = kind == ContextKind.SERVLET_REQUEST || kind == ContextKind.REACTIVE_REQUEST;
            RequestCall request = isRequest ? tracker.frames().innermost(RequestCall.class) : null;
            if (request != null) {
                request.observedAs(context);
                context.put(this, request);
                // A span's children may begin on any thread.
                var unused = TRACING ? tracker.current() : null;
                return;
            }
            ObservedCall call = isRequest ? names.uncounted(engine, context) : names.callOf(engine, context);
            if (tracker.openHere(call, parentOf(context))) {
                context.put(this, call);
            }
        } catch (Throwable fault) {
            tracker.fault(fault);
        }
    }

    @Override
    public void onScopeOpened(Observation.Context context) {
        if (stateOf(context) instanceof ObservedCall call) {
            try {
                call.openScope(TRACING);
            } catch (Throwable fault) {
                call.tracker.fault(fault);
            }
        }
    }

    @Override
    public void onScopeClosed(Observation.Context context) {
        if (stateOf(context) instanceof ObservedCall call) {
            try {
                call.closeScope();
            } catch (Throwable fault) {
                call.tracker.fault(fault);
            }
        }
    }

    @Override
    public Observation.Context map(Observation.Context context) {
        Object state = TRACING ? stateOf(context) : null;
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

    @Override
    public void onEvent(Observation.Event event, Observation.Context context) {
        if (stateOf(context) instanceof ObservedCall call && !call.isFinished()) {
            try {
                call.isCancelled |= ObservedOutcomes.isCancellation(event, context);
            } catch (Throwable fault) {
                call.tracker.fault(fault);
            }
        }
    }

    @Override
    public void onStop(Observation.Context context) {
        if (stateOf(context) instanceof ObservedCall call && !call.isFinished()) {
            finish(call, context);
        }
    }

    private void finish(ObservedCall call, Observation.Context context) {
        Outcome outcome = Outcome.UNNAMED;
        try {
            call.stop();
            outcome = call.isCancelled && context.getError() == null ? Outcome.CANCELLED : ObservedOutcomes.of(context);
            names.name(call, context);
        } catch (Throwable fault) {
            call.tracker.fault(fault);
        }
        call.finish(outcome);
    }

    /** The caller of one that starts on a thread with no open call. */
    private @Nullable Call parentOf(Observation.Context context) {
        var parent = context.getParentObservation();
        Object state = parent == null ? null : stateOf(parent.getContextView());
        return state instanceof Call call && call.home != null ? call : null;
    }

    private @Nullable Object stateOf(Observation.ContextView context) {
        return context.get(this);
    }

    private ContextKind kindOf(Observation.Context context) {
        ContextKind known = kinds.get(context.getClass());
        return known != null
                ? known
                : kinds.size() < MAX_KINDS
                        ? OverflowSafe.computeIfAbsent(kinds, context.getClass(), ContextKind::of)
                        : ContextKind.of(context.getClass());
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
