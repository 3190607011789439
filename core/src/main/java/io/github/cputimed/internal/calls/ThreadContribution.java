package io.github.cputimed.internal.calls;

import io.github.cputimed.internal.reading.RunningUsage;
import io.github.cputimed.internal.reading.WindowedClock;
import java.util.ArrayList;
import java.util.List;

/** What one thread uses while it works for one shared call without a break. It counts for that call and its open callers. */
public final class ThreadContribution extends RunningUsage {
    private final List<SharedUsage> calls = new ArrayList<>(2);

    public ThreadContribution(Call call, WindowedClock clock) {
        super(clock);
        for (Call each = call; each != null; each = each.openCaller()) {
            if (!each.isClosed() && each.usage().join(this)) {
                calls.add(each.usage());
            }
        }
    }

    public void end(long now) {
        for (int i = 0; i < calls.size(); i++) {
            calls.get(i).leave(this, now);
        }
    }
}
