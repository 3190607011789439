package io.github.cputimed.internal.calls;

import io.github.cputimed.internal.reading.StepSample;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.timers.CallTimer;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tree.PendingPosition;
import io.github.cputimed.internal.tree.TreePosition;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A call that begins without a series: a request learns its route only after its filters have run, and its tags at its end. It is
 * named later, or dissolved into its caller.
 */
public final class UnnamedCall extends Call {
    private final TreePosition root;
    private final AtomicBoolean isDecided = new AtomicBoolean();

    /** Pending only if a callee has ended before the place was decided. */
    private final AtomicReference<@Nullable TreePosition> place = new AtomicReference<>();

    private volatile @Nullable Series series;
    private volatile boolean dissolved;
    private volatile @Nullable Supplier<@Nullable TimerId> expected;
    private volatile @Nullable Supplier<@Nullable Series> meanwhile;

    /** Without a caller it hangs below the root. The sample is that of calls of its kind, and holds until it has a place. */
    public UnnamedCall(@Nullable Call caller, TreePosition root, @Nullable StepSample ofItsKind) {
        this.root = root;
        begin(null, caller);
        sample = ofItsKind;
    }

    /** Says what it is likely to be named. Any thread may ask the supplier. */
    public void expect(Supplier<@Nullable TimerId> timer) {
        expected = timer;
    }

    /** Says where its self CPU time is to go should it run for long before it is named. Any thread may ask the supplier. */
    public void meanwhile(Supplier<@Nullable Series> likely) {
        meanwhile = likely;
    }

    /** Fixes its place, which its timer decides whatever its tags turn out to be. */
    public void placeAs(CallTimer timer) {
        if (!isDecided.get()) {
            sample = timer.sample();
            settleAt(placeAbove().child(timer));
        }
    }

    public void name(Series named) {
        placeAs(named.timer());
        series = named;
        // Or a job that starts its own next run would keep all its earlier ones.
        above = null;
    }

    /** Makes it no call of its own: its callees and its self usage are its caller's. */
    public void dissolve() {
        dissolveInto(above, placeAbove());
    }

    /** As {@link #dissolve()}, with its self usage for this call and its callees in this place. */
    public void dissolveInto(@Nullable Call owner, TreePosition ofItsCallees) {
        settleAt(ofItsCallees);
        above = owner == null ? null : owner.ownerOfSelf();
        dissolved = true;
    }

    @Override
    public @Nullable Series series() {
        return series;
    }

    @Override
    public @Nullable Series seriesMeanwhile() {
        Supplier<@Nullable Series> likely = meanwhile;
        Series found = series != null || likely == null || dissolved ? series : likely.get();
        if (found != null) {
            placeAs(found.timer());
        }
        return found;
    }

    @Override
    public @Nullable TimerId timer() {
        Call owner = ownerOfSelf();
        Series named = series;
        Supplier<@Nullable TimerId> likely = expected;
        if (owner != this) {
            return owner == null ? null : owner.timer();
        }
        return named != null ? named.timer().id() : likely == null ? null : likely.get();
    }

    @Override
    public @Nullable Call ownerOfSelf() {
        Call owner = this;
        while (owner instanceof UnnamedCall unnamed && unnamed.dissolved) {
            owner = unnamed.above;
        }
        return owner;
    }

    @Override
    public TreePosition place() {
        if (place.get() == null) {
            place.compareAndSet(null, new PendingPosition());
        }
        return Objects.requireNonNull(place.get());
    }

    @Override
    boolean isPlaced() {
        return place.get() != null;
    }

    private void settleAt(TreePosition real) {
        if (!isDecided.getAndSet(true) && place.getAndSet(real) instanceof PendingPosition pending) {
            pending.settleAt(real);
        }
    }

    private TreePosition placeAbove() {
        Call caller = above;
        return caller != null ? caller.place() : root;
    }
}
