package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.reading.CostProfile;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.shared.SharedCall;
import io.github.cputimed.internal.slow.Callees;
import io.github.cputimed.internal.tree.TreePosition;
import org.jspecify.annotations.Nullable;

/** A call that runs on this thread. The stack reuses it, so only the method that opened it may hold it. */
public class CallFrame extends Frame {
    Series series;
    TreePosition place;
    /** A call to a timer that is open further out has self time, but is not counted. */
    boolean isRecursion;

    boolean nestedInItsPlace;

    @Nullable
    CostProfile profile;

    private @Nullable Callees callees;

    CallFrame(CallStack stack, Series series, TreePosition place, Usage total, Usage self) {
        super(stack, total, self);
        this.series = series;
        this.place = place;
    }

    @SuppressWarnings("unused")
    static CallFrame reusable(CallStack stack, Series series, TreePosition place) {
        return new CallFrame(stack, series, place, Usage.padded(), Usage.padded()) {
            private long back0, back1, back2, back3, back4, back5, back6, back7;
        };
    }

    /** Takes the call off this thread without ending it. Null for recursion, which is not a call of its own. */
    public final @Nullable SharedCall detach() {
        return stack.detach(this);
    }

    final void reuse(Series newSeries, TreePosition newPlace) {
        // Storing a reference costs a collector barrier, and a hot method finds its own values still here.
        if (series != newSeries || place != newPlace) {
            series = newSeries;
            place = newPlace;
        }
        letGo();
        if (callees != null) {
            callees.clear();
        }
        total.clear();
        self.clear();
        guessed = 0;
        left = false;
        hasTicket = false;
    }

    /** Forgets its last call's shared form, which has taken the callees with it. */
    final void letGo() {
        if (shared != null) {
            shared = null;
            callees = null;
        }
    }

    long wallUntil(long now) {
        return now - wallStart;
    }

    /** For another thread, which must not create them. */
    final @Nullable Callees calleesIfAny() {
        return callees;
    }

    @Override
    final Callees callees() {
        if (callees == null) {
            callees = new Callees();
        }
        return callees;
    }

    @Override
    final TreePosition place() {
        return place;
    }
}
