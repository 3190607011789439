package io.github.cputimed.autoconfigure.internal.auto.observations;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tracking.CallTracker;
import io.github.cputimed.internal.writer.Turn;
import io.micrometer.observation.Observation;
import org.jspecify.annotations.Nullable;

/**
 * One observation as a call. A thread works for it while a scope of it is open there. One that starts, has its scope and stops in one
 * go inside another call is two entries in that thread's log. None takes a lock.
 */
final class ObservedCall extends Call {
    private static final String NO_SCOPE =
            "Its observation opened no scope, so nothing tells which threads worked for it.";
    private static final String OUTSIDE =
            "Most of its observation lay outside any scope. Its CPU time and allocation are those of its scopes alone.";

    private static final String WENT_ON =
            "Its thread did most of the work after the observation's last scope, where nothing tells whose work it is.";

    /** Less CPU time after its last scope than this may be only what stopping it takes. */
    private static final long NOTICEABLE_CPU = 10_000_000;

    /** Less time outside its scopes than this may be only a thread that lost its processor. */
    private static final long NOTICEABLE = 100_000_000;

    private static final int MAX_OPEN_SCOPES = 256;

    final CallTracker tracker;

    /** Set where its timer was known at its start. */
    final @Nullable TimerId id;

    boolean isCancelled;

    /** Spring Security observes one for every request with a token. None of its keys names it or tells of a failure, so none is searched. */
    boolean isAnAuthentication;

    private final Namer namer;

    /** Null once it has stopped, as the log keeps this call until it is replayed. */
    private Observation.@Nullable ContextView context;

    private boolean hadAScope;
    private @Nullable Turn lastScope;
    private long cpuAfterItsScopes;

    /** Names an observation that has not stopped yet. */
    interface Namer {
        TimerId describe(Observation.ContextView context);

        @Nullable
        Series seriesOf(ObservedCall call, Observation.ContextView context);
    }

    ObservedCall(CallTracker tracker, Namer namer, Observation.ContextView context, @Nullable TimerId id) {
        this.tracker = tracker;
        this.namer = namer;
        this.context = context;
        this.id = id;
    }

    /** False for one that is only measured for its span, as something else counts the same call. */
    boolean counts() {
        return ownerOfSelf() == this;
    }

    boolean hadAScope() {
        return hadAScope;
    }

    /** A propagated context opens the scope again around work that a call further in has already claimed. */
    void openScope() {
        if (isFinished() || (hadAScope && tracker.frames().opened().size() >= MAX_OPEN_SCOPES)) {
            return;
        }
        Call current = hadAScope ? tracker.current() : null;
        Call each = current;
        while (each != null && each != this) {
            each = each.openCaller();
        }
        hadAScope = true;
        Turn turn =
                each == null ? tracker.beginTurn(this, Turn.Kind.OPENING) : tracker.beginTurn(current, Turn.Kind.TASK);
        if (turn != null) {
            turn.opener = this;
        }
    }

    /** Says whether one was open on this thread. */
    boolean closeScope() {
        Turn innermost = tracker.frames().openedBy(this);
        tracker.endTurn(innermost);
        lastScope = innermost != null ? innermost : lastScope;
        return innermost != null;
    }

    /** An observation may be stopped inside its own scopes. */
    void closeScopes() {
        while (hadAScope && closeScope()) {
            // Each round ends one.
        }
    }

    /** Closes its scopes, and sees whether this thread computed on after the last. It throws if the clock does. */
    void stop() {
        closeScopes();
        Turn last = lastScope;
        lastScope = null;
        cpuAfterItsScopes = last == null ? 0 : tracker.cpuSince(last, NOTICEABLE_CPU);
    }

    void finish(Outcome ending) {
        context = null;
        tracker.finish(this, ending);
    }

    @Override
    protected @Nullable TimerId likelyTimer() {
        Observation.ContextView running = context;
        return id != null || running == null ? id : namer.describe(running);
    }

    @Override
    protected @Nullable Series likelySeries() {
        Observation.ContextView running = context;
        return running == null ? null : namer.seriesOf(this, running);
    }

    /** How a library observes is beyond the user's reach, so what is missing is a note on the timer and no warning. */
    @Override
    protected void ended(Usage total, long wall, long workedFor) {
        long outside = Math.max(0, wall - workedFor);
        if (!hadAScope || cpuAfterItsScopes > Math.max(0, total.get(Quantity.CPU))) {
            total.leaveOut(~0);
            note(hadAScope ? WENT_ON : NO_SCOPE);
            return;
        }
        total.add(Quantity.UNWATCHED, outside);
        if (outside > workedFor + NOTICEABLE) {
            note(OUTSIDE);
        }
    }
}
