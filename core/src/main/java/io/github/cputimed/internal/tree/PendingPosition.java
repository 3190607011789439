package io.github.cputimed.internal.tree;

import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.stats.Totals;
import io.github.cputimed.internal.timers.CallTimer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The place of a call whose name is not known yet, as a request's is not while its filters run. It keeps what is counted
 * there and below, and passes that and all that follows on once it is {@linkplain #settleAt settled}.
 */
public final class PendingPosition implements TreePosition {
    private static final int MAX_PLACES = 256;

    /** The outermost pending position, which is the lock and holds the count. */
    private final PendingPosition top;

    private final @Nullable CallTimer timer;
    private int places;
    private @Nullable Totals totals;
    private @Nullable List<PendingPosition> children;
    private volatile @Nullable TreePosition settled;

    public PendingPosition() {
        this.top = this;
        this.timer = null;
    }

    private PendingPosition(PendingPosition top, @Nullable CallTimer timer) {
        this.top = top;
        this.timer = timer;
    }

    @Override
    public @Nullable StepStatistics sample() {
        TreePosition known = settled;
        return known == null ? null : known.sample();
    }

    /** The first time only. */
    public void settleAt(TreePosition place) {
        synchronized (top) {
            if (settled != null) {
                return;
            }
            // Straight to the end of any chain, which could otherwise grow with every call.
            settled = place instanceof PendingPosition pending && pending.settled != null ? pending.settled : place;
            if (totals != null) {
                place.add(totals);
            }
            for (int i = 0; children != null && i < children.size(); i++) {
                children.get(i).settleAt(place.child(children.get(i).timer));
            }
            totals = null;
            children = null;
        }
    }

    @Override
    public TreePosition child(@Nullable CallTimer callee) {
        TreePosition known = settled;
        if (known != null) {
            return known.child(callee);
        }
        synchronized (top) {
            return settled != null ? child(callee) : isOther() ? this : pendingChild(callee);
        }
    }

    @Override
    public TreePosition movedTo(TreePosition root) {
        TreePosition known = settled;
        return known == null ? root : known.movedTo(root);
    }

    @Override
    public boolean isOther() {
        TreePosition known = settled;
        return known != null ? known.isOther() : timer == null && top != this;
    }

    @Override
    public void add(Entry entry, boolean nestedInItself) {
        TreePosition known = settled;
        if (known != null) {
            known.add(entry, nestedInItself);
            return;
        }
        synchronized (top) {
            if (settled != null) {
                add(entry, nestedInItself);
                return;
            }
            long wall = entry.wall;
            entry.wall = nestedInItself ? 0 : wall;
            totals().add(entry);
            entry.wall = wall;
        }
    }

    @Override
    public void add(Totals calls) {
        synchronized (top) {
            TreePosition known = settled;
            if (known != null) {
                known.add(calls);
            } else {
                totals().add(calls);
            }
        }
    }

    private Totals totals() {
        if (totals == null) {
            totals = new Totals();
        }
        return totals;
    }

    private PendingPosition pendingChild(@Nullable CallTimer callee) {
        if (children == null) {
            children = new ArrayList<>(2);
        }
        for (int i = 0; i < children.size(); i++) {
            if (children.get(i).timer == callee) {
                return children.get(i);
            }
        }
        if (callee != null && top.places >= MAX_PLACES) {
            return pendingChild(null);
        }
        top.places++;
        PendingPosition child = new PendingPosition(top, callee);
        children.add(child);
        return child;
    }
}
