package io.github.cputimed.autoconfigure.internal.auto.observations;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimers;
import io.github.cputimed.autoconfigure.internal.auto.sql.StatementTimers;
import io.github.cputimed.autoconfigure.internal.auto.web.RequestCall;
import io.github.cputimed.autoconfigure.internal.process.threads.HeldConnections;
import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.calls.UnnamedCall;
import io.github.cputimed.internal.reading.Detail;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.StepSample;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.timers.TagValues;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tracking.CallTracker;
import io.micrometer.common.KeyValue;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationFilter;
import io.micrometer.observation.ObservationHandler;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * Makes a call of each observation. It is a filter too, since filters run before any handler's stop, and so before the span
 * takes its attributes.
 */
public final class TimingObservationHandler implements ObservationHandler<Observation.Context>, ObservationFilter {
    private static final int MAX_KINDS = 1_000;

    /** Only a span has a use for an observation's CPU time. */
    private static final boolean TRACING =
            ClassUtils.isPresent("io.micrometer.tracing.Tracer", TimingObservationHandler.class.getClassLoader());

    private final AutoTimers timers;

    private final ObservationNames names;
    private final StatementTimers statements;

    private final Map<Class<?>, ContextKind> kinds = new ConcurrentHashMap<>();
    private final Map<String, StepSample> samples = new ConcurrentHashMap<>();

    public TimingObservationHandler(AutoTimers timers, FilteredTags filtered) {
        this.names = new ObservationNames(timers, filtered);
        this.timers = timers;
        this.statements = new StatementTimers(timers);
    }

    @Override
    public boolean supportsContext(Observation.Context context) {
        return kindOf(context) != ContextKind.PLUMBING;
    }

    @Override
    public void onStart(Observation.Context context) {
        TimingRuntime running = timers.running();
        if (running == null
                || String.valueOf(context.getName()).startsWith("spring.security.http.")
                || StatementTimers.isHeldOpen(context.getName())) {
            return;
        }
        CallTracker tracker = running.engine().tracker();
        try {
            boolean isRequest = kindOf(context) == ContextKind.REQUEST;
            Call caller = callerOf(context, tracker);
            RequestCall request = isRequest ? RequestCall.around(caller) : null;
            if (request != null) {
                request.observedAs(context);
                context.put(this, request);
                return;
            }
            StatementTimers.Timed statement = isRequest ? null : statements.of(context, false);
            TimerId ofSql = statement == null ? null : statement.id();
            UnnamedCall call = tracker.openUnnamed(caller, sampleOf(context));
            if (call != null) {
                // A span has no way to mark a figure as an estimate.
                call.detail = TRACING && call.detail == Detail.LIGHT ? Detail.ENDS : call.detail;
                ObservedCall observed = begin(
                        tracker,
                        call,
                        isRequest ? null : context,
                        ofSql,
                        running.engine().tags());
                if (statement != null) {
                    call.spelling = statement.spelling();
                    observed.sql = StatementTimers.sqlOf(context);
                }
                call.opener = observed;
                context.put(this, observed);
            }
        } catch (Throwable fault) {
            tracker.fault(fault);
        }
    }

    @Override
    public void onScopeOpened(Observation.Context context) {
        if (stateOf(context) instanceof ObservedCall observed) {
            try {
                observed.openScope();
            } catch (Throwable fault) {
                observed.tracker.fault(fault);
            }
        }
    }

    @Override
    public void onScopeClosed(Observation.Context context) {
        if (stateOf(context) instanceof ObservedCall observed) {
            try {
                observed.closeScope();
            } catch (Throwable fault) {
                observed.tracker.fault(fault);
            }
        }
    }

    @Override
    public Observation.Context map(Observation.Context context) {
        Object state = stateOf(context);
        if (state instanceof ObservedCall observed) {
            try {
                Usage used = observed.stop();
                if (TRACING) {
                    addKeys(context, used);
                }
            } catch (Throwable fault) {
                observed.tracker.fault(fault);
            }
        } else if (TRACING && state instanceof RequestCall request) {
            try {
                addKeys(context, request.tracker().usedSoFar(request.call()));
            } catch (Throwable fault) {
                request.tracker().fault(fault);
            }
        }
        return context;
    }

    /** The first event of a connection says that it was acquired. A failure to get one stops its observation instead. */
    @Override
    public void onEvent(Observation.Event event, Observation.Context context) {
        if (stateOf(context) instanceof ObservedCall observed && ObservedOutcomes.isCancellation(event, context)) {
            observed.isCancelled = true;
        }
        if (stateOf(context) instanceof ObservedCall observed
                && observed.endsAtItsFirstEvent
                && !observed.isStopped()) {
            finish(observed, map(context));
            TimingRuntime running = timers.running();
            try {
                observed.held = running == null || !observed.counts
                        ? null
                        : running.calls().connections().taken(takerOf(observed.call));
            } catch (Throwable fault) {
                observed.tracker.fault(fault);
            }
        }
    }

    @Override
    public void onStop(Observation.Context context) {
        if (stateOf(context) instanceof ObservedCall observed) {
            finish(observed, context);
        }
    }

    private static @Nullable TimerId takerOf(Call connection) {
        return connection.openCaller() == null ? null : connection.outermost().timer();
    }

    private void finish(ObservedCall observed, Observation.Context context) {
        Outcome outcome = Outcome.UNNAMED;
        try {
            outcome = observed.isCancelled && context.getError() == null
                    ? Outcome.CANCELLED
                    : ObservedOutcomes.of(context);
            HeldConnections.Held held = observed.held;
            if (held != null) {
                held.giveBack();
            }
            if (observed.counts) {
                name(observed, context);
                observed.noteWhatIsMissing();
            }
            if (StatementTimers.isBatch(context)) {
                observed.call.spelling = Call.ON_PURPOSE;
            }
        } catch (Throwable fault) {
            observed.tracker.fault(fault);
        }
        observed.tracker.finish(observed.call, outcome);
    }

    /** One inside itself is recursion, which is no call of its own. */
    private void name(ObservedCall observed, Observation.Context context) {
        UnnamedCall call = observed.call;
        if (call.series() != null) {
            return;
        }
        TimerId id = observed.id != null ? observed.id : lateId(call, context, true);
        Series series = foldsIntoACaller(call, id) ? null : timers.series(id, context);
        if (series != null) {
            call.name(series);
        }
    }

    private TimerId lateId(Call call, Observation.Context context, boolean hasStopped) {
        StatementTimers.Timed statement = statements.of(context, hasStopped);
        if (statement == null) {
            return names.of(context);
        }
        call.spelling = statement.spelling();
        return statement.id();
    }

    private static boolean foldsIntoACaller(UnnamedCall call, TimerId id) {
        for (Call outer = call.openCaller(); outer != null; outer = outer.openCaller()) {
            if (outer.opener instanceof ObservedCall observed
                    && observed.counts
                    && outer.ownerOfSelf() == outer
                    && observed.isInScopeHere()
                    && id.equals(outer.timer())) {
                call.dissolveInto(outer, outer.place());
                return true;
            }
        }
        return false;
    }

    /** A request is counted by its route or not at all, so it comes without a context. */
    private ObservedCall begin(
            CallTracker tracker,
            UnnamedCall call,
            Observation.@Nullable Context context,
            @Nullable TimerId ofSql,
            TagValues tags) {
        TimerId method = context == null || ofSql != null ? null : ObservationNames.ofMethod(context);
        Call caller = call.openCaller();
        boolean isALayer = context != null
                && ofSql != null
                && caller != null
                && caller.opener instanceof ObservedCall outer
                && outer.isALayerAround(ofSql, StatementTimers.sqlOf(context));
        if (context == null || isALayer || (method != null && timers.hasItsOwn(method))) {
            call.dissolve();
            return new ObservedCall(tracker, call, false, ofSql);
        }
        if (method != null && foldsIntoACaller(call, method)) {
            return new ObservedCall(tracker, call, false, null);
        }
        // A job may run for hours, and should show in the tree meanwhile.
        TimerId id = method != null ? names.of(context) : ofSql;
        Series known = id == null ? null : timers.series(id, null);
        if (known != null && tags.keys().isEmpty()) {
            call.name(known);
        } else if (known != null) {
            call.placeAs(known.timer());
        }
        call.expect(() -> id != null ? id : names.describe(context));
        call.meanwhile(() -> timers.series(id != null ? id : lateId(call, context, false), context));
        return new ObservedCall(tracker, call, true, id);
    }

    private @Nullable Call callerOf(Observation.Context context, CallTracker tracker) {
        Call current = tracker.current();
        var parent = context.getParentObservation();
        Object state = current != null || parent == null ? null : stateOf(parent.getContextView());
        // A statement has its connection for a parent, which is no caller.
        return state instanceof ObservedCall observed && !observed.endsAtItsFirstEvent
                ? observed.call
                : state instanceof RequestCall request ? request.call() : current;
    }

    private @Nullable Object stateOf(Observation.ContextView context) {
        return context.get(this);
    }

    private ContextKind kindOf(Observation.Context context) {
        ContextKind known = kinds.get(context.getClass());
        return known != null
                ? known
                : kinds.size() < MAX_KINDS
                        ? kinds.computeIfAbsent(context.getClass(), ContextKind::of)
                        : ContextKind.of(context.getClass());
    }

    private @Nullable StepSample sampleOf(Observation.Context context) {
        String name = String.valueOf(context.getName());
        StepSample known = samples.get(name);
        return known != null || samples.size() >= MAX_KINDS
                ? known
                : samples.computeIfAbsent(name, any -> new StepSample());
    }

    private void addKeys(Observation.Context context, Usage used) {
        addKey(context, "cputimed.cpu.ns", used, Quantity.CPU);
        addKey(context, "cputimed.allocated.bytes", used, Quantity.ALLOCATION);
    }

    private void addKey(Observation.Context context, String key, Usage used, Quantity quantity) {
        TimingRuntime running = timers.running();
        if (running != null && running.engine().calibration().measures(quantity) && used.has(quantity)) {
            context.addHighCardinalityKeyValue(KeyValue.of(key, Long.toString(used.get(quantity))));
        }
    }
}
