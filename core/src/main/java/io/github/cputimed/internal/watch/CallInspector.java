package io.github.cputimed.internal.watch;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.reading.Calibration;
import io.github.cputimed.internal.tracking.Replays;
import io.github.cputimed.internal.tracking.TimedThread;
import io.github.cputimed.internal.tracking.TimedThreads;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Lets one thread look at what the others are doing. It never holds up their calls. */
public final class CallInspector {
    final TimedThreads threads;
    final Replays replays;
    private final Calibration calibration;
    private final Clocks clocks;
    private @Nullable Long lookedAt;

    public CallInspector(TimedThreads threads, Replays replays, Calibration calibration) {
        this.threads = threads;
        this.replays = replays;
        this.calibration = calibration;
        this.clocks = calibration.clocks();
    }

    /** Oldest first. */
    public List<OpenCall> openCalls() {
        threads.prune();
        List<OpenCall> calls = new ArrayList<>();
        long now = clocks.wallNanos();
        for (TimedThread thread : threads.all()) {
            OpenCall call = thread.depth() == 0 ? null : OpenCall.of(thread, replays, now);
            if (call != null) {
                calls.add(call);
            }
        }
        calls.sort(Comparator.comparingLong(OpenCall::age).reversed());
        return calls;
    }

    /** It costs a fraction of listing them. */
    public boolean hasACallOlderThan(long nanos) {
        long now = clocks.wallNanos();
        for (TimedThread thread : threads.all()) {
            if (thread.depth() > 0 && thread.peekAtFrames().stream().anyMatch(frame -> now - frame.began > nanos)) {
                return true;
            }
        }
        return false;
    }

    /** For each thread that has made calls, a total that grows by the CPU time of each. */
    public Map<Thread, Long> coveredCpu() {
        Map<Thread, Long> covered = new HashMap<>();
        threads.all().forEach(thread -> covered.put(thread.thread, thread.covered()));
        return covered;
    }

    /** Notes what each thread with an open call is doing. Only one thread may call this. */
    public void lookAtWaits() {
        calibration.lookAtCollections();
        long now = clocks.wallNanos();
        for (TimedThread thread : threads.all()) {
            if (thread.depth() > 0 && lookedAt != null) {
                thread.look(now, now - lookedAt);
            }
        }
        lookedAt = now;
    }
}
