package io.github.cputimed.autoconfigure.internal.auto.observations;

import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimer;
import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimers;
import io.github.cputimed.autoconfigure.internal.auto.sql.StatementTimers;
import io.github.cputimed.internal.guard.OverflowSafe;
import io.github.cputimed.internal.log.Subject;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.series.SeriesSet;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tracking.CallTracker;
import io.github.cputimed.internal.writer.Turn;
import io.micrometer.observation.Observation;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.support.ScheduledTaskObservationContext;

/** Finds the timer of each observation, at its start where it can, and folds one that is no call of its own. */
final class ObservedTimers implements ObservedCall.Namer {
    private static final int MAX_KINDS = 1_000;

    private final AutoTimers timers;
    private final ObservationNames names;
    private final R2dbcStatements statements;

    /** By the name of the observation. Any further kind is always read in full. */
    private final Map<String, Subject> kinds = new ConcurrentHashMap<>();

    private final Subject authentications = new Subject();

    /** Most applications authenticate in one way. */
    private @Nullable AutoTimer latestAuthentication;

    ObservedTimers(AutoTimers timers, StatementTimers statements, ObservationNames names) {
        this.timers = timers;
        this.names = names;
        this.statements = new R2dbcStatements(statements);
    }

    /** For a request, which is counted by its route or not at all. */
    ObservedCall uncounted(CallTracker tracker, Observation.Context context) {
        ObservedCall call = new ObservedCall(tracker, this, context, null);
        call.kind = kindOf(context);
        call.dissolveInto(null);
        return call;
    }

    /** The call of an observation that is starting. */
    ObservedCall callOf(CallTracker tracker, Observation.Context context, ContextKind kind) {
        if (kind == ContextKind.AUTHENTICATION) {
            ObservedCall call = new ObservedCall(tracker, this, context, null);
            call.isAnAuthentication = true;
            call.kind = authentications;
            return call;
        }
        TimerId method = ObservationNames.ofMethod(context);
        if (method != null && timers.hasItsOwn(method)) {
            markIfAJob(method, context);
            return uncounted(tracker, context);
        }
        // A job may run for hours, and should show in the tree meanwhile.
        TimerId id = method != null ? names.of(context) : null;
        ObservedCall call = new ObservedCall(tracker, this, context, id);
        if (id != null && method != null && !foldsIntoACaller(call, method)) {
            AutoTimer timer = timers.get(id);
            SeriesSet enabled = timer.ifEnabled();
            if (enabled != null && timers.isWithoutTags()) {
                Stream.ofNullable(timer.series(null)).forEach(call::name);
            } else if (enabled != null) {
                call.placeAs(enabled.timer());
            }
            markIfAJob(id, context);
        }
        call.kind = call.series() == null ? kindOf(context) : null;
        return call;
    }

    /** Names one that has stopped. */
    void name(ObservedCall call, Observation.Context context) {
        if (call.series() == null && call.counts()) {
            AutoTimer timer =
                    call.isAnAuthentication ? ofAuthentication(context) : timers.get(idOf(call, context, true));
            Series series = foldsIntoACaller(call, timer.id()) ? null : timer.series(context);
            if (series != null) {
                call.name(series);
            }
            if (series != null && !call.isAnAuthentication) {
                markIfAJob(timer.id(), context);
            }
        }
    }

    @Override
    public TimerId describe(Observation.ContextView context) {
        return names.describe(context);
    }

    @Override
    public @Nullable Series seriesOf(ObservedCall call, Observation.ContextView context) {
        return timers.series(idOf(call, context, false), context);
    }

    private AutoTimer ofAuthentication(Observation.Context context) {
        AutoTimer timer = latestAuthentication;
        if (timer == null || !timer.id().name().equals(context.getContextualName())) {
            timer = timers.get(names.of(context));
            latestAuthentication = timer;
        }
        return timer;
    }

    private TimerId idOf(ObservedCall call, Observation.ContextView context, boolean hasStopped) {
        if (call.id != null) {
            return call.id;
        }
        StatementTimers.Timed statement = statements.of(context, hasStopped);
        if (statement == null) {
            return names.of(context);
        }
        call.spelling = statement.spelling();
        return statement.timer().id();
    }

    private void markIfAJob(TimerId id, Observation.Context context) {
        if (context instanceof ScheduledTaskObservationContext || "spring.batch.job".equals(context.getName())) {
            timers.markAsJob(id);
        }
    }

    /** One inside itself is recursion, which is no call of its own. */
    private static boolean foldsIntoACaller(ObservedCall call, TimerId id) {
        for (Turn scope : call.tracker.frames().opened()) {
            if (scope.opener instanceof ObservedCall outer
                    && outer != call
                    && outer.counts()
                    && id.equals(outer.timer())) {
                call.dissolveInto(outer);
                return true;
            }
        }
        return false;
    }

    private @Nullable Subject kindOf(Observation.Context context) {
        String name = String.valueOf(context.getName());
        Subject known = kinds.get(name);
        return known != null || kinds.size() >= MAX_KINDS
                ? known
                : OverflowSafe.computeIfAbsent(kinds, name, any -> new Subject());
    }
}
