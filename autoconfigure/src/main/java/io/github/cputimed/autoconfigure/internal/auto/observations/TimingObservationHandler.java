package io.github.cputimed.autoconfigure.internal.auto.observations;

import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimers;
import io.github.cputimed.autoconfigure.internal.auto.sql.StatementTimers;
import io.github.cputimed.autoconfigure.internal.auto.web.RequestCall;
import io.github.cputimed.autoconfigure.internal.libraries.OptionalLibraries;
import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.guard.StaticState;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tracking.CallTracker;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes a call of each observation. */
public final class TimingObservationHandler implements ObservationHandler<Observation.Context> {
    /** Only a span has a use for an observation's CPU time before its replay, and it cannot mark a figure as an estimate. */
    private static final boolean TRACING = OptionalLibraries.has("io.micrometer.tracing.Tracer");

    private final AutoTimers timers;
    private final ObservedTimers names;

    private volatile boolean takesLettuce = true;

    public TimingObservationHandler(AutoTimers timers, StatementTimers statements, FilteredTags filtered) {
        StaticState.initialise(List.of(ContextKind.class));
        this.timers = timers;
        this.names = new ObservedTimers(timers, statements, new ObservationNames(timers, filtered));
    }

    /** For where something else times its commands. */
    public void passOverLettuce() {
        takesLettuce = false;
    }

    /** A servlet request is timed by its filters, and needs its observation only for tags and for its span. */
    @Override
    public boolean supportsContext(Observation.Context context) {
        ContextKind kind = ContextKind.of(context);
        if (kind == ContextKind.OTHER) {
            return !String.valueOf(context.getName()).startsWith("spring.security.http.");
        }
        return kind == ContextKind.SERVLET_REQUEST
                ? TRACING || !timers.isWithoutTags()
                : kind != ContextKind.PLUMBING && (kind != ContextKind.LETTUCE || takesLettuce);
    }

    @Override
    public void onStart(Observation.Context context) {
        CallTracker tracker = timers.tracker();
        if (tracker == null) {
            return;
        }
        try {
            ContextKind kind = ContextKind.of(context);
            boolean isRequest = kind == ContextKind.SERVLET_REQUEST || kind == ContextKind.REACTIVE_REQUEST;
            RequestCall request = isRequest ? tracker.frames().innermost(RequestCall.class) : null;
            if (request != null) {
                request.observedAs(context);
                context.put(this, request);
                // A span's children may begin on any thread.
                var unused = TRACING ? tracker.current() : null;
                return;
            }
            ObservedCall call = isRequest ? names.uncounted(tracker, context) : names.callOf(tracker, context, kind);
            if (tracker.openForATurn(call, parentOf(context), TRACING)) {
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
                call.openScope();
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
            outcome = ObservedOutcomes.of(call, context);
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

    @Nullable
    Object stateOf(Observation.ContextView context) {
        return context.get(this);
    }
}
