package io.github.cputimed.internal.shared;

import io.github.cputimed.internal.reading.RunningUsage;
import io.github.cputimed.internal.reading.WindowedClock;
import java.util.ArrayList;
import java.util.List;

/** What one thread uses while it works for one shared call without a break. It counts for that call and its open callers. */
public final class ThreadContribution extends RunningUsage {
    private final List<SharedCall> calls = new ArrayList<>(2);

    private ThreadContribution(WindowedClock clock) {
        super(clock);
    }

    public static ThreadContribution begin(SharedCall call, WindowedClock clock) {
        ThreadContribution contribution = new ThreadContribution(clock);
        for (SharedCall each = call; each != null; each = each.openCaller()) {
            if (each.join(contribution)) {
                contribution.calls.add(each);
            }
        }
        return contribution;
    }

    public void end(long now) {
        for (int i = 0; i < calls.size(); i++) {
            calls.get(i).leave(this, now);
        }
    }
}
