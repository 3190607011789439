package io.github.cputimed.internal.replay;

import io.github.cputimed.internal.calls.Part;
import io.github.cputimed.internal.series.Series;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The {@link Part}s of one frame. They have no index in the stack: each lies inside the frame that was innermost when it first ran. */
final class Parts {
    final List<ReplayedFrame> all = new ArrayList<>(3);
    private @Nullable ReplayedFrame running;

    /** Pauses the one that is running. */
    void pause(long time) {
        if (running != null) {
            setPaused(running, true, time);
            running = null;
        }
    }

    void run(Part part, long time, ReplayedStack stack) {
        Series series = part.series();
        ReplayedFrame host = stack.active();
        if (series == null || host == null) {
            return;
        }
        ReplayedFrame frame = find(series);
        if (frame == null) {
            frame = stack.forCall(series, time, host.isInFull, host.isInFull);
            all.add(frame);
        }
        setPaused(frame, false, time);
        running = frame;
    }

    private static void setPaused(ReplayedFrame part, boolean paused, long time) {
        part.setPaused(paused, time);
        if (part.parent != null) {
            part.parent.runningPart = paused ? null : part;
        }
    }

    private @Nullable ReplayedFrame find(Series series) {
        for (int i = 0; i < all.size(); i++) {
            if (Objects.requireNonNull(all.get(i).call).series() == series) {
                return all.get(i);
            }
        }
        return null;
    }
}
