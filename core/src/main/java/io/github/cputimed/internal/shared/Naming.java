package io.github.cputimed.internal.shared;

import io.github.cputimed.internal.kept.CallTimer;
import io.github.cputimed.internal.kept.Draft;
import io.github.cputimed.internal.kept.Place;
import io.github.cputimed.internal.kept.Series;
import io.github.cputimed.internal.kept.TimerId;
import io.github.cputimed.internal.reading.Habit;
import io.github.cputimed.internal.reading.Usage;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The series and the place that a shared call is counted in. A request learns its route only after its filters have run, and
 * its tags at its end, so a call may begin without them. It is then named later, or dissolved into its caller.
 */
public final class Naming {
    @SuppressWarnings("UnnecessaryLambda") // Linked at start-up, and not in a call that may have no stack left.
    private static final Supplier<@Nullable TimerId> UNKNOWN = () -> null;

    private final Place place;
    private final boolean nestedInItsPlace;
    /** For one that began unnamed, its caller's, or null at the top of the tree. */
    private volatile @Nullable Naming above;

    private final @Nullable Place root;
    private volatile @Nullable Series series;
    private volatile boolean dissolved;
    private volatile Supplier<@Nullable TimerId> expected = UNKNOWN;
    private @Nullable Supplier<@Nullable Series> meanwhile;
    private @Nullable Usage keptSelf;
    private @Nullable Habit habit;

    private Naming(@Nullable Series series, Place place, boolean nested, @Nullable Naming above, @Nullable Place root) {
        this.habit = series == null ? null : series.timer().habit();
        this.series = series;
        this.place = place;
        this.nestedInItsPlace = nested;
        this.above = above;
        this.root = root;
    }

    public static Naming of(Series series, Place place, boolean nestedInItsPlace) {
        return new Naming(series, place, nestedInItsPlace, null, null);
    }

    /** The habit is that of calls of its kind, and holds until it has a place. */
    public static Naming later(@Nullable Naming caller, Place root, @Nullable Habit habit) {
        Naming naming = new Naming(null, new Draft(), false, caller, root);
        naming.habit = habit;
        return naming;
    }

    public @Nullable Habit habit() {
        return habit;
    }

    /** No call of its own: its self usage is its caller's, and its callees are counted in this place. */
    public static Naming passingOn(@Nullable Naming caller, Place place) {
        Naming naming = new Naming(null, place, false, caller == null ? null : caller.ownerOfSelf(), null);
        naming.dissolved = true;
        return naming;
    }

    /** Null until it is named. */
    public @Nullable Series series() {
        return series;
    }

    /** The timer that its self usage goes to, as far as that is known yet. */
    public @Nullable TimerId timer() {
        Naming owner = ownerOfSelf();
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

    public Place place() {
        return place;
    }

    public boolean isNestedInItsPlace() {
        return nestedInItsPlace;
    }

    /** Fixes its place, which its timer decides whatever its tags turn out to be. */
    public void placeAs(CallTimer timer) {
        if (place instanceof Draft draft && !draft.isSettled()) {
            draft.settleAt(placeAbove().child(timer));
            if (habit != null) {
                habit.ended();
            }
            habit = timer.habit();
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
        if (place instanceof Draft draft) {
            draft.settleAt(placeAbove());
            Naming caller = above;
            above = caller == null ? null : caller.ownerOfSelf();
            dissolved = true;
        }
    }

    /** As {@link #dissolve}, into a caller further out, of which it is recursion. */
    public void dissolveInto(Naming outer) {
        above = outer;
        dissolve();
    }

    public boolean isDissolved() {
        return dissolved;
    }

    /** Where its self usage goes, if anywhere. */
    public @Nullable Naming ownerOfSelf() {
        Naming owner = this;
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

    private Place placeAbove() {
        Naming caller = above;
        return caller != null ? caller.place : Objects.requireNonNull(root);
    }
}
