package io.github.cputimed.internal.kept;

import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.stats.Totals;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The place of a call whose name is not known yet, as a request's is not while its filters run. It keeps what is counted
 * there and below, and passes that and all that follows on once it is {@linkplain #settleAt settled}.
 */
public final class Draft implements Place {
    private static final int MAX_PLACES = 256;

    /** The outermost draft, which is the lock and holds the count. */
    private final Draft top;

    private final @Nullable CallTimer timer;
    private int places;
    private @Nullable Totals totals;
    private @Nullable List<Draft> children;
    private volatile @Nullable Place settled;

    public Draft() {
        this.top = this;
        this.timer = null;
    }

    private Draft(Draft top, @Nullable CallTimer timer) {
        this.top = top;
        this.timer = timer;
    }

    public boolean isSettled() {
        return settled != null;
    }

    /** The first time only. */
    public void settleAt(Place place) {
        synchronized (top) {
            if (settled != null) {
                return;
            }
            // Straight to the end of any chain, which could otherwise grow with every call.
            settled = place instanceof Draft draft && draft.settled != null ? draft.settled : place;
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
    public Place child(@Nullable CallTimer callee) {
        Place known = settled;
        if (known != null) {
            return known.child(callee);
        }
        synchronized (top) {
            return settled != null ? child(callee) : isOther() ? this : draftChild(callee);
        }
    }

    @Override
    public Place movedTo(Place root) {
        Place known = settled;
        return known == null ? root : known.movedTo(root);
    }

    @Override
    public boolean isOther() {
        Place known = settled;
        return known != null ? known.isOther() : timer == null && top != this;
    }

    @Override
    public void add(Entry entry, boolean nestedInItself) {
        Place known = settled;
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
            Place known = settled;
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

    private Draft draftChild(@Nullable CallTimer callee) {
        if (children == null) {
            children = new ArrayList<>(2);
        }
        for (int i = 0; i < children.size(); i++) {
            if (children.get(i).timer == callee) {
                return children.get(i);
            }
        }
        if (callee != null && top.places >= MAX_PLACES) {
            return draftChild(null);
        }
        top.places++;
        Draft child = new Draft(top, callee);
        children.add(child);
        return child;
    }
}
