package io.github.cputimed.internal.replay;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tree.StepStatistics;
import io.github.cputimed.internal.tree.TreePosition;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A call or a turn as the replay has it. A step counts towards the self usage of one frame, and the total of it and its parents. */
final class ReplayedFrame {
    final Usage total = new Usage();
    final Usage self = new Usage();

    /** Null only in a turn for nobody. */
    final @Nullable Call call;

    final boolean isTurn;
    final boolean isReadAtItsEnds;
    boolean isInFull;
    boolean isPaused;

    /** The frame that it runs inside. Null where the frames below stand still. */
    @Nullable
    ReplayedFrame parent;

    /** For a request's frame its first part, and for a part the next. Parts have no index in the stack. */
    @Nullable
    ReplayedFrame nextPart;

    /** The part that is running right inside it. */
    @Nullable
    ReplayedFrame runningPart;

    /** The wall time of its steps, with its callees'. */
    long workedFor;

    // Its end, from when that was read in the log until its steps have been divided.
    long endedAt;

    @Nullable
    Outcome outcome;

    boolean isDetached;

    /** Whether it has had a step of its own. */
    boolean hasRun;

    /** Whether it has been counted, and takes no more steps. */
    boolean isOver;

    ReplayedFrame(@Nullable Call call, boolean isTurn, boolean isInFull, boolean isReadAtItsEnds) {
        this.call = call;
        this.isTurn = isTurn;
        this.isInFull = isInFull;
        this.isReadAtItsEnds = isReadAtItsEnds;
    }

    void setPaused(boolean paused, long time) {
        Call own = Objects.requireNonNull(call);
        if (paused) {
            own.endedAfter(own.wallUntil(time));
        } else {
            own.resume(time);
        }
        isPaused = paused;
    }

    /** For a part, which runs inside the frame that was innermost when it began. */
    void setRunning(boolean runs, long time) {
        setPaused(!runs, time);
        if (parent != null) {
            parent.runningPart = runs ? this : null;
        }
    }

    void charge(long wall, long cpu, long bytes, @Nullable Usage more) {
        hasRun = true;
        self.add(cpu, bytes);
        self.leaveOut(more == null ? 0 : more.absent());
        addToTotals(wall, cpu, bytes, more);
    }

    void addToTotals(long wall, long cpu, long bytes, @Nullable Usage more) {
        for (ReplayedFrame frame = this; frame != null; frame = frame.parent) {
            frame.workedFor += wall;
            frame.total.add(cpu, bytes);
            if (more != null) {
                frame.total.add(more);
            }
            while (frame.parent != null && frame.parent.isOver) {
                frame.parent = frame.parent.parent;
            }
        }
    }

    /** What the steps at its place have shown, if anything is known of that. */
    @Nullable
    StepStatistics sample() {
        TreePosition place = call == null ? null : call.placeIfNamed();
        return place == null ? null : place.sample();
    }
}
