package io.github.cputimed.internal.calls;

import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.timers.CallTimer;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tree.PendingPosition;
import io.github.cputimed.internal.tree.TreePosition;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A call's name, its caller and its place in the tree. It may begin without a name: a request learns its route only after its filters
 * have run, and its tags at its end. Naming it only sets fields, and the replay finds its place when that is first needed.
 *
 * @param <C> the class of its callers
 */
public abstract class CallPlace<C extends CallPlace<C>> {
    /** Bounds the cost of a turn. Beyond it a call's work counts for its outer callers but not its innermost. */
    private static final int MAX_OPEN_CALLERS = 64;

    private @Nullable Series series;
    private @Nullable CallTimer timer;
    private @Nullable C caller;

    /** The call that it hangs below in the tree, until it has its place. For a dissolved call, where its self usage goes. */
    private @Nullable C above;

    /** A call whose place it takes. */
    private @Nullable C beside;

    /** What it hangs below without a caller. Null until it is linked. */
    private @Nullable TreePosition top;

    private @Nullable TreePosition place;
    private @Nullable PendingPosition pending;
    private boolean isDissolved;
    private boolean isNestedInItsPlace;

    CallPlace() {}

    abstract C self();

    /** Whether it has been replayed to its end. */
    public abstract boolean isClosed();

    /** The name that it is likely to get. Any thread may ask. */
    protected @Nullable TimerId likelyTimer() {
        return null;
    }

    /** Where its self CPU time is to go should it run for long before it is named. Any thread may ask. */
    protected @Nullable Series likelySeries() {
        return null;
    }

    /** For a dissolved call, where its callees go. */
    protected TreePosition placeOfItsCallees(TreePosition ofItsCaller) {
        return ofItsCaller;
    }

    /** Fixes its place, which its timer decides whatever its tags turn out to be. */
    public final void placeAs(CallTimer known) {
        timer = timer != null ? timer : known;
    }

    public final void name(Series named) {
        placeAs(named.timer());
        series = named;
    }

    /** Gives it the place of another call to the same timer. */
    public final void placeBeside(C other) {
        beside = other;
    }

    public final boolean hasAPlaceBeside() {
        return beside != null;
    }

    /** Makes it no call of its own. Its callees and its self usage are those of this call, or with null its caller's. */
    public final void dissolveInto(@Nullable C owner) {
        beside = owner;
        series = null;
        isDissolved = true;
    }

    public final void link(@Nullable C newCaller, TreePosition root) {
        caller = newCaller;
        above = newCaller;
        VarHandle.releaseFence();
        top = root;
    }

    public final boolean isLinked() {
        boolean linked = top != null;
        VarHandle.acquireFence();
        return linked;
    }

    /** For one that belongs to no thread, since such calls can start each other without end. */
    public final void limitCallers() {
        int callers = 0;
        C innermost = openCaller();
        for (C each = innermost; each != null; each = each.openCaller()) {
            callers++;
        }
        caller = callers > MAX_OPEN_CALLERS && innermost != null ? innermost.openCaller() : innermost;
    }

    /** Null while it has no name. */
    public final @Nullable Series series() {
        return series;
    }

    /** Its series, or else the one that it is likely to get, in whose place it then stays. */
    public final @Nullable Series seriesMeanwhile() {
        Series found = series != null || isDissolved ? series : likelySeries();
        if (found != null) {
            placeAs(found.timer());
        }
        return found;
    }

    /** Whether it is a call of its own to this timer. */
    public final boolean isTo(CallTimer other) {
        return timer == other && !isDissolved;
    }

    /** The timer that its self usage goes to, as far as that is known yet. */
    public final @Nullable TimerId timer() {
        CallPlace<C> owner = ownerOfSelf();
        CallTimer known = owner == null ? null : owner.timer;
        return known != null ? known.id() : owner == null ? null : owner.likelyTimer();
    }

    /** Where its self usage goes: itself, unless it is no call of its own. */
    public final @Nullable C ownerOfSelf() {
        CallPlace<C> owner = this;
        while (owner != null && owner.isDissolved) {
            owner = owner.beside != null ? owner.beside : owner.above;
        }
        return owner == null ? null : owner.self();
    }

    /** The nearest caller that is still open. Closed ones are cut out, or a task that resubmits itself would leak. */
    public final @Nullable C openCaller() {
        CallPlace<C> open = caller;
        while (open != null && open.isClosed()) {
            caller = open.caller;
            open = caller;
        }
        return open == null ? null : open.self();
    }

    /** The outermost of it and its open callers that is a call of its own. */
    public final C outermost() {
        C outermost = self();
        for (C each = openCaller(); each != null; each = each.openCaller()) {
            outermost = each.ownerOfSelf() == each ? each : outermost;
        }
        return outermost;
    }

    /** Whether it is its own {@link #outermost}. Its caller mostly settles that. */
    public final boolean isOutermost() {
        C open = openCaller();
        return open == null || (open.ownerOfSelf() != open && open.isOutermost());
    }

    /** Whether its caller has the same node, whose wall time then covers it already. */
    public final boolean isNestedInItsPlace() {
        return isNestedInItsPlace;
    }

    /** Without a name yet it is a pending one, which keeps what is counted there. */
    public final TreePosition place() {
        TreePosition known = place;
        if (known != null) {
            return known;
        }
        synchronized (this) {
            return decide();
        }
    }

    /** Null where asking would make a pending place. */
    public final @Nullable TreePosition placeIfNamed() {
        CallPlace<C> parent = above;
        return place != null || (isNamed() && (parent == null || parent.placeIfNamed() != null)) ? place() : null;
    }

    /** As {@link #placeIfNamed}, for a call that no other thread knows yet. */
    public final void placeIfAlone() {
        CallPlace<C> parent = above;
        if (parent == null || parent.placeIfNamed() != null) {
            var unused = decide();
        }
    }

    private boolean isNamed() {
        return isLinked() && (timer != null || isDissolved);
    }

    private TreePosition decide() {
        TreePosition root = top;
        if (place != null || root == null || !isNamed()) {
            pending = place != null || pending != null ? pending : new PendingPosition();
            return Objects.requireNonNull(place != null ? place : pending);
        }
        CallPlace<C> parent = above;
        TreePosition ofTheParent = parent == null ? root : parent.place();
        TreePosition found = beside != null
                ? beside.place()
                : isDissolved ? placeOfItsCallees(ofTheParent) : ofTheParent.child(timer);
        isNestedInItsPlace = found == ofTheParent && found.isOther();
        if (pending != null) {
            pending.settleAt(found);
        }
        VarHandle.releaseFence();
        place = found;
        // Or a job that starts its own next run would keep all its earlier ones.
        above = isDissolved && parent != null ? parent.ownerOfSelf() : null;
        beside = isDissolved ? beside : null;
        return found;
    }
}
