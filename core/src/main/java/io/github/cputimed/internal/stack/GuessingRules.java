package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.reading.CostProfile;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.WindowedClock;
import org.jspecify.annotations.Nullable;

/** When a busy thread may leave its CPU clock unread, and which calls need readings around them. */
final class GuessingRules {
    private GuessingRules() {}

    /** The longest step of the frame that may be taken for computing. */
    static long longestGuess(@Nullable Frame frame) {
        CostProfile profile = frame == null ? null : frame.profile();
        return frame != null && profile != null && frame.mayGuess()
                ? profile.allowance(frame.self.get(Quantity.CPU))
                : WindowedClock.NO_GUESS;
    }

    static boolean mayGuess(@Nullable Frame frame) {
        return frame != null && frame.mayGuess();
    }

    /** Whether the frame has lately waited, so that its steps should begin with a reading. */
    static boolean waits(@Nullable Frame frame) {
        CostProfile profile = frame == null ? null : frame.profile();
        return profile != null && profile.waits();
    }

    /** After a step that was read: its frame needs readings if its waits can hide, or their reason cannot be told otherwise. */
    static void noteLoss(@Nullable Frame frame, WindowedClock clock) {
        CostProfile profile = frame == null ? null : frame.profile();
        if (profile != null
                && clock.lostTime.ownWait(clock.lost) > CostProfile.SLACK
                && (clock.lostTime.needsTheCountersFirst(clock.lost)
                        || profile.isUsual(clock.lost + clock.get(Quantity.CPU)))) {
            profile.waited(clock.lost);
        }
    }
}
