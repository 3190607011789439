package io.github.cputimed.internal.tracking;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.calls.LateName;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.writer.Frame;
import io.github.cputimed.internal.writer.Turn;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds what a hook has opened on this thread, among the frames of its writer. It needs no replay, and cannot fail but for the stack. */
public final class OpenFrames {
    private final TimedThreads threads;

    OpenFrames(TimedThreads threads) {
        this.threads = threads;
    }

    /** Whether this thread has a call open, or works for one. */
    public boolean any() {
        TimedThread thread = threads.existing();
        return thread != null && thread.depth() > 0;
    }

    /** The innermost call of this class that the thread is in, or works for. */
    public <C extends Call> @Nullable C innermost(Class<C> type) {
        TimedThread thread = threads.existing();
        for (int i = thread == null ? -1 : thread.depth() - 1; thread != null && i >= 0; i--) {
            Frame frame = thread.frameAt(i);
            // A call that is not linked yet began in this log, below the frames that follow.
            boolean isAlone = frame instanceof Turn turn
                    && !turn.isOpening()
                    && (!(turn.call instanceof Call call) || call.isLinked());
            for (Call each = SharedCalls.callOf(frame); each != null; each = isAlone ? each.openCaller() : null) {
                if (type.isInstance(each)) {
                    return type.cast(each);
                }
            }
            if (isAlone) {
                break;
            }
        }
        return null;
    }

    /** The turns that are still open on this thread and have an opener, innermost first. */
    public List<Turn> opened() {
        TimedThread thread = threads.existing();
        List<Turn> turns = List.of();
        for (int i = thread == null ? -1 : thread.depth() - 1; thread != null && i >= 0; i--) {
            if (thread.frameAt(i) instanceof Turn turn && turn.opener != null && !turn.left) {
                turns = turns.isEmpty() ? new ArrayList<>(2) : turns;
                turns.add(turn);
            }
        }
        return turns;
    }

    /** The innermost of those that this opener began. */
    public @Nullable Turn openedBy(Object opener) {
        TimedThread thread = threads.existing();
        for (int i = thread == null ? -1 : thread.depth() - 1; thread != null && i >= 0; i--) {
            if (thread.frameAt(i) instanceof Turn turn && turn.opener == opener && !turn.left) {
                return turn;
            }
        }
        return null;
    }

    /** The route or job that this thread is working for. */
    public @Nullable TimerId outermostTimer() {
        TimedThread thread = threads.existing();
        TimerId found = null;
        for (int i = 0; thread != null && found == null && i < thread.depth(); i++) {
            Frame frame = thread.frameAt(i);
            found = frame.call instanceof Call call ? call.outermost().timer() : timerOf(frame);
        }
        return found;
    }

    /** The timer that a frame's self usage goes to, as far as that is known yet. Any thread may ask. */
    public static @Nullable TimerId timerOf(Frame frame) {
        if (frame.call instanceof Call call) {
            return call.timer();
        }
        if (frame.name instanceof LateName name) {
            return name.timer();
        }
        return frame.subject instanceof Series series ? series.timer().id() : null;
    }
}
