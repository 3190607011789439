package io.github.cputimed.autoconfigure.internal.auto.observations;

import io.github.cputimed.autoconfigure.internal.auto.sql.StatementTimers;
import io.github.cputimed.autoconfigure.internal.process.threads.HeldConnections;
import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.calls.UnnamedCall;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.stack.Turn;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tracking.CallTracker;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One observation as a call. A thread works for it while a scope of it is open there. */
final class ObservedCall {
    private static final String NO_SCOPE =
            "Its observation opened no scope, so nothing tells which threads worked for it.";
    private static final String OUTSIDE =
            "Most of its observation lay outside any scope. Its CPU time and allocation are those of its scopes alone.";

    /** Less time outside its scopes than this may be only a thread that lost its processor. */
    private static final long NOTICEABLE = 100_000_000;

    private static final int MAX_OPEN_SCOPES = 256;

    final CallTracker tracker;
    final UnnamedCall call;
    /** False for one that is only measured for its span, as something else counts the same call. */
    final boolean counts;

    /** Set where its timer was known at its start. */
    final @Nullable TimerId id;

    /** For a connection, whose observation goes on for as long as it is held. */
    final boolean endsAtItsFirstEvent;

    /** A statement's text, until it stops. */
    volatile @Nullable String sql;

    /** For a connection, from when it is acquired. */
    volatile HeldConnections.@Nullable Held held;

    volatile boolean isCancelled;

    private @Nullable String caveat;
    private @Nullable Usage total;

    private final List<Scope> turns = new ArrayList<>(2);
    private boolean hadAScope;

    private record Scope(Thread thread, Turn turn) {}

    ObservedCall(CallTracker tracker, UnnamedCall call, boolean counts, @Nullable TimerId id) {
        this.id = id;
        this.endsAtItsFirstEvent = id != null && id.method().equals(StatementTimers.CONNECTION);
        this.tracker = tracker;
        this.call = call;
        this.counts = counts;
    }

    /** A propagated context opens the scope again around work that a call further in has already claimed. */
    void openScope() {
        Call current = tracker.current();
        Call each = current;
        while (each != null && each != call) {
            each = each.openCaller();
        }
        synchronized (this) {
            if (turns.size() == MAX_OPEN_SCOPES || total != null) {
                return;
            }
        }
        Turn turn = tracker.beginTurn(each == null ? call : current, each == null ? Turn.Kind.NESTED : Turn.Kind.TASK);
        if (turn != null) {
            synchronized (this) {
                turns.add(new Scope(Thread.currentThread(), turn));
                hadAScope = true;
            }
        }
    }

    synchronized boolean isInScopeHere() {
        return turns.stream().anyMatch(scope -> scope.thread == Thread.currentThread());
    }

    /**
     * Whether what has just begun right inside this is the same statement or connection. Every {@code DataSource} bean is observed,
     * so behind a router or a lazy proxy that happens once for each layer.
     */
    boolean isALayerAround(TimerId inner, @Nullable String innerSql) {
        return inner.equals(id) && Objects.equals(sql, innerSql) && isInScopeHere();
    }

    /** Says whether one was open on this thread. */
    boolean closeScope() {
        Turn innermost = null;
        synchronized (this) {
            for (int i = turns.size() - 1; i >= 0 && innermost == null; i--) {
                innermost = turns.get(i).thread == Thread.currentThread() ? turns.remove(i).turn : null;
            }
        }
        if (innermost == null) {
            return false;
        }
        tracker.endTurn(innermost);
        return true;
    }

    synchronized boolean isStopped() {
        return total != null;
    }

    /** How a library observes is beyond the user's reach, so this is a note on the timer and no warning. */
    synchronized void noteWhatIsMissing() {
        if (caveat != null) {
            call.note(caveat);
        }
    }

    /** Stops measuring, and returns the total. */
    Usage stop() {
        while (closeScope()) {
            // An observation may be stopped inside its own scopes.
        }
        synchronized (this) {
            if (total != null) {
                return total;
            }
            long wall = tracker.elapsed(call);
            long covered = Math.min(wall, call.usage().workedForUntil(call.wallStart + wall));
            if (hadAScope) {
                call.usage().add(Quantity.UNWATCHED, wall - covered);
                caveat = wall - covered > covered + NOTICEABLE ? OUTSIDE : null;
            } else {
                call.usage().leaveOutCpu();
                caveat = NO_SCOPE;
            }
            call.endedAfter(wall);
            sql = null;
            total = new Usage();
            call.close(total);
            return total;
        }
    }
}
