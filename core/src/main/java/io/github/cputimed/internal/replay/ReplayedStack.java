package io.github.cputimed.internal.replay;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.calls.LateName;
import io.github.cputimed.internal.calls.Part;
import io.github.cputimed.internal.log.HeldConnection;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.timers.CallTimer;
import io.github.cputimed.internal.tree.TreePosition;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The replay's copy of a thread's open frames. It finds each call's caller and place, and folds recursion. Each change is made last of
 * all, so one that runs out of stack or heap can be made again.
 */
final class ReplayedStack {
    private final TreePosition root;
    private @Nullable ReplayedFrame[] frames = new ReplayedFrame[8];
    private int depth;

    ReplayedStack(TreePosition root) {
        this.root = root;
    }

    int depth() {
        return depth;
    }

    @SuppressWarnings("NullAway") // Slots below the depth are filled.
    ReplayedFrame at(int index) {
        return frames[index];
    }

    /** The innermost frame that is not paused, or the part that is running in it. */
    @Nullable
    ReplayedFrame active() {
        int index = depth - 1;
        while (index >= 0 && at(index).isPaused) {
            index--;
        }
        ReplayedFrame frame = index < 0 ? null : at(index);
        return frame != null && frame.runningPart != null ? frame.runningPart : frame;
    }

    /** The frame of a call that begins, given by its series, by the call that its hook has made, or by a late name. */
    ReplayedFrame forCall(Object what, long time, boolean isInFull, boolean isReadAtItsEnds) {
        Call call = what instanceof Series series
                ? new Call(series)
                : what instanceof Call made ? made : named((LateName) what);
        Series series = call.series();
        Call same = series == null || call.hasAPlaceBeside() ? null : findOpen(series.timer());
        if (same != null) {
            call.dissolveInto(same);
        }
        call.wallStart = time;
        link(call);
        if (call != what) {
            call.placeIfAlone();
        }
        ReplayedFrame frame = new ReplayedFrame(call, false, isInFull, isReadAtItsEnds);
        frame.parent = call.startsATree() ? null : active();
        return frame;
    }

    /** Pauses the running part of a frame, and lets another run. A reading may lie between the two times. */
    void switchPart(int index, @Nullable Part part, long pausedAt, long runsFrom) {
        Series series = part == null ? null : part.series();
        ReplayedFrame last = at(index);
        ReplayedFrame next = null;
        for (ReplayedFrame each = last.nextPart; each != null; each = each.nextPart) {
            if (!each.isPaused) {
                each.setRunning(false, pausedAt);
            }
            next = series != null && each.call != null && each.call.series() == series ? each : next;
            last = each;
        }
        ReplayedFrame inner = active();
        if (next == null && series != null && inner != null) {
            next = forCall(series, runsFrom, inner.isInFull, inner.isInFull);
            last.nextPart = next;
        }
        if (next != null) {
            next.setRunning(true, runsFrom);
        }
    }

    /** Hangs a call below the one that is running. One that starts a tree of its own is still wanted by a capture around it. */
    void link(Call call) {
        ReplayedFrame top = active();
        Call running = top == null ? null : top.call;
        if (running != null && call.startsATree()) {
            call.link(null, running.place().movedTo(root));
        } else {
            call.link(running, root);
        }
    }

    /** Counts a connection towards the outermost running call, for as long as that has had it. */
    void gaveBack(HeldConnection connection) {
        ReplayedFrame frame = active();
        while (frame != null && frame.parent != null) {
            frame = frame.parent;
        }
        if (frame != null && frame.call != null) {
            long held = Math.min(connection.held(), connection.until() - frame.call.outermost().wallStart);
            frame.total.add(Quantity.CONNECTION_HELD, Math.max(0, held));
            frame.total.add(Quantity.CONNECTION_IDLE, Math.max(0, held - connection.inUse()));
        }
    }

    /** At the depth, it is pushed. */
    void put(int index, ReplayedFrame frame) {
        if (index == frames.length) {
            frames = Arrays.copyOf(frames, 2 * index);
        }
        frames[index] = frame;
        depth = index < depth ? depth : index + 1;
    }

    void remove(int index) {
        depth--;
        for (int i = index; i < depth; i++) {
            frames[i] = frames[i + 1];
        }
        frames[depth] = null;
    }

    private static Call named(LateName name) {
        Series series = name.series();
        Call call = series == null ? new Call() : new Call(series);
        if (series == null) {
            call.dissolveInto(null);
        }
        call.kind = name.kind;
        call.spelling = name.spelling();
        return call;
    }

    /** The open call to the timer. What lies below a turn is another call's business. */
    private @Nullable Call findOpen(CallTimer timer) {
        for (int i = depth - 1; i >= 0 && !timer.isOverflow() && !at(i).isTurn; i--) {
            Call call = at(i).call;
            if (call != null && call.isTo(timer) && !at(i).isPaused && !call.isClosed()) {
                return call;
            }
            if (call != null && call.startsATree()) {
                break;
            }
        }
        return null;
    }
}
