package io.github.cputimed.profile;

import io.github.cputimed.Pause;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tracking.CallTracker;
import io.github.cputimed.internal.writer.OpenSection;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * An open section of a {@link Profiler}. It belongs to the thread that opened it, and none of its methods throws.
 *
 * <p>Closing it also closes the sections still open inside it, and closing it again does nothing. Closed on another
 * thread, it records wall time alone. Never closed, it is not counted.
 */
public final class Section implements AutoCloseable {
    private static final Pause NO_PAUSE = () -> {};

    private final Sections sections;
    private final @Nullable OpenSection frame;
    private @Nullable Section lap;

    Section(Sections sections, @Nullable OpenSection frame) {
        this.sections = sections;
        this.frame = frame;
        if (frame != null) {
            frame.closer = new WeakReference<>(this);
        }
    }

    /** Ends this section's current step, if any, and begins the next as its child. The last ends with the section. */
    public void next(String step) {
        if (frame != null && frame.isOpenHere()) {
            if (lap != null) {
                lap.close();
            }
            lap = sections.open(step);
        }
    }

    /** Leaves an island of code out of this section and its current step. It still counts for their caller. */
    public Pause pause() {
        if (frame == null || !frame.isOpenHere()) {
            return NO_PAUSE;
        }
        Island island = null;
        try {
            island = new Island(sections.tracker, frame);
            island.ofLap = lap == null ? NO_PAUSE : lap.pause();
            island.paused = sections.tracker.setPaused(frame, true);
        } catch (Throwable fault) {
            sections.tracker.fault(fault);
        }
        return island == null ? NO_PAUSE : island;
    }

    @Override
    public void close() {
        if (frame != null) {
            // The section's code has run, and the call to the tracker may overflow, so the tracker's rule is kept here
            // too.
            frame.left = true;
            try {
                sections.tracker.closeSection(frame, Outcome.SUCCESS);
            } catch (VirtualMachineError ignored) {
                frame.failedToClose = true;
            }
        }
    }

    /** One pause, which ends only once, and only on the section's thread. */
    private static final class Island implements Pause {
        private final CallTracker tracker;
        private final OpenSection frame;
        private Pause ofLap = NO_PAUSE;
        private boolean paused;

        Island(CallTracker tracker, OpenSection frame) {
            this.tracker = tracker;
            this.frame = frame;
        }

        @Override
        public void close() {
            if (paused && frame.isOpenHere()) {
                paused = !tracker.setPaused(frame, false);
            }
            ofLap.close();
        }
    }
}
