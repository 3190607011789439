package io.github.cputimed.internal.tracking;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.guard.Warnings;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.writer.Frame;
import io.github.cputimed.internal.writer.OpenSection;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Opens the application's own sections, which it may leave open or close on another thread. */
public final class OpenSections {
    private static final int MAX_OPEN = 128;

    /** Beyond {@link #MAX_OPEN}, sections are evidently being leaked. The outermost ones are likeliest to be in use. */
    private static final int KEPT_OUTERMOST = 32;

    private OpenSections() {}

    /**
     * Opens a section. One whose name is open already may be recursion, which folds, or may follow a section that was never closed,
     * which must not swallow it.
     *
     * @param isRecursion asked only to tell those two apart
     * @return null if there is nothing to close
     */
    static @Nullable OpenSection open(
            TimedThread thread, Series series, BooleanSupplier isRecursion, Warnings warnings) {
        evictLeaked(thread, warnings);
        if (!thread.isReady()) {
            return null;
        }
        Frame same = thread.findOpen(series);
        OpenSection other = same instanceof OpenSection open && !open.isRecursion ? open : null;
        boolean folds = same != null && (other == null || askUntimed(thread, isRecursion));
        if (folds && thread.depth() >= KEPT_OUTERMOST) {
            return null;
        }
        OpenSection section = new OpenSection();
        Call call = new Call(series);
        call.home = thread.log();
        call.isInFull = true;
        section.call = call;
        section.isRecursion = folds;
        if (other != null && !folds) {
            call.placeBeside((Call) Objects.requireNonNull(other.call));
            if (other == thread.active()) {
                section.twin = other;
                thread.setPaused(other, true);
            }
        }
        thread.begin(section, series, call, false);
        return section;
    }

    private static boolean askUntimed(TimedThread thread, BooleanSupplier question) {
        thread.beginOwnWork(false);
        boolean answer = question.getAsBoolean();
        thread.endOwnWork();
        return answer;
    }

    private static void evictLeaked(TimedThread thread, Warnings warnings) {
        int sections = 0;
        int victim = -1;
        for (int i = 0; thread.depth() >= MAX_OPEN && !thread.isRecording() && i < thread.depth(); i++) {
            if (thread.frameAt(i) instanceof OpenSection && sections++ == KEPT_OUTERMOST) {
                victim = i;
            }
        }
        if (sections >= MAX_OPEN) {
            thread.drop(victim);
            warnings.once("More than " + MAX_OPEN + " sections are open on one thread, so some were never closed."
                    + " They are dropped uncounted. Open sections with try-with-resources.");
        }
    }
}
