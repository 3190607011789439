package io.github.cputimed.internal.shared;

import io.github.cputimed.internal.reading.CostProfile;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.timers.CallTimer;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tree.PendingPosition;
import io.github.cputimed.internal.tree.TreePosition;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The series and the place that a shared call is counted in. A request learns its route only after its filters have run, and
 * its tags at its end, so a call may begin without them. It is then named later, or dissolved into its caller.
 */
public final class CallIdentity {
    @SuppressWarnings("UnnecessaryLambda") // Linked at start-up, and not in a call that may have no stack left.
    private static final Supplier<@Nullable TimerId> UNKNOWN = () -> null;

    private final TreePosition place;
    private final boolean nestedInItsPlace;
    /** For one that began unnamed, its caller's, or null at the top of the tree. */
    private volatile @Nullable CallIdentity above;

    private final @Nullable TreePosition root;
    private volatile @Nullable Series series;
    private volatile boolean dissolved;
    private volatile Supplier<@Nullable TimerId> expected = UNKNOWN;
    private @Nullable Supplier<@Nullable Series> meanwhile;
    private @Nullable Usage keptSelf;
    private @Nullable CostProfile profile;

    private CallIdentity(
            @Nullable Series series,
            TreePosition place,
            boolean nested,
            @Nullable CallIdentity above,
            @Nullable TreePosition root) {
        this.profile = series == null ? null : series.timer().profile();
        this.series = series;
        this.place = place;
        this.nestedInItsPlace = nested;
        this.above = above;
        this.root = root;
    }

    public static CallIdentity of(Series series, TreePosition place, boolean nestedInItsPlace) {
        return new CallIdentity(series, place, nestedInItsPlace, null, null);
    }

    /** The cost profile is that of calls of its kind, and holds until it has a place. */
    public static CallIdentity later(@Nullable CallIdentity caller, TreePosition root, @Nullable CostProfile profile) {
        CallIdentity naming = new CallIdentity(null, new PendingPosition(), false, caller, root);
        naming.profile = profile;
        return naming;
    }

    public @Nullable CostProfile profile() {
        return profile;
    }

    /** No call of its own: its self usage is its caller's, and its callees are counted in this place. */
    public static CallIdentity passingOn(@Nullable CallIdentity caller, TreePosition place) {
        CallIdentity naming = new CallIdentity(null, place, false, caller == null ? null : caller.ownerOfSelf(), null);
        naming.dissolved = true;
        return naming;
    }

    /** Null until it is named. */
    public @Nullable Series series() {
        return series;
    }

    /** The timer that its self usage goes to, as far as that is known yet. */
    public @Nullable TimerId timer() {
        CallIdentity owner = ownerOfSelf();
        Series named = owner == null ? null : owner.series;
        return named != null ? named.timer().id() : owner == null ? null : owner.expected.get();
    }

    /** Says what it is likely to be named. Any thread may ask the supplier. */
    public void expect(Supplier<@Nullable TimerId> timer) {
        expected = timer;
    }

    /** Says where its self CPU time is to go should it run for long before it is named. Any thread may ask the supplier. */
    public void meanwhile(Supplier<@Nullable Series> likely) {
        meanwhile = likely;
    }

    /** Its series, or else the one that it is likely to get, in whose place it then stays. */
    public @Nullable Series seriesMeanwhile() {
        Series named = series;
        Supplier<@Nullable Series> likely = meanwhile;
        Series found = named != null || likely == null || dissolved ? named : likely.get();
        if (named == null && found != null) {
            synchronized (this) {
                if (series == null) {
                    placeAs(found.timer());
                }
            }
        }
        return found;
    }

    public TreePosition place() {
        return place;
    }

    public boolean isNestedInItsPlace() {
        return nestedInItsPlace;
    }

    /** Fixes its place, which its timer decides whatever its tags turn out to be. */
    public void placeAs(CallTimer timer) {
        if (place instanceof PendingPosition pending && !pending.isSettled()) {
            pending.settleAt(placeAbove().child(timer));
            if (profile != null) {
                profile.ended();
            }
            profile = timer.profile();
        }
    }

    public void name(Series named) {
        placeAs(named.timer());
        synchronized (this) {
            series = named;
            // Or a job that starts its own next run would keep all its earlier ones.
            above = null;
        }
    }

    /** Makes it no call of its own: its callees and its self usage are its caller's. */
    public void dissolve() {
        if (place instanceof PendingPosition pending) {
            pending.settleAt(placeAbove());
            CallIdentity caller = above;
            above = caller == null ? null : caller.ownerOfSelf();
            dissolved = true;
        }
    }

    /** As {@link #dissolve}, into a caller further out, of which it is recursion. */
    public void dissolveInto(CallIdentity outer) {
        above = outer;
        dissolve();
    }

    public boolean isDissolved() {
        return dissolved;
    }

    /** Where its self usage goes, if anywhere. */
    public @Nullable CallIdentity ownerOfSelf() {
        CallIdentity owner = this;
        while (owner != null && owner.dissolved) {
            owner = owner.above;
        }
        return owner;
    }

    /** Keeps self usage until the call ends, if there is no series to record it in. Otherwise returns that series. */
    public synchronized @Nullable Series seriesOrKeep(Usage self) {
        if (series == null) {
            keptSelf = keptSelf == null ? new Usage() : keptSelf;
            keptSelf.add(self);
        }
        return series;
    }

    public synchronized @Nullable Usage takeKeptSelf() {
        Usage kept = keptSelf;
        keptSelf = null;
        return kept;
    }

    private TreePosition placeAbove() {
        CallIdentity caller = above;
        return caller != null ? caller.place : Objects.requireNonNull(root);
    }
}
