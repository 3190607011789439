package io.github.cputimed.internal.stack;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.reading.Calibration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lets one thread look at what the others are doing. It never holds up their calls. */
public final class CallInspector {
    private final ThreadStacks stacks;
    private final Calibration calibration;
    private final Clocks clocks;
    private @Nullable Long lookedAt;

    public CallInspector(ThreadStacks stacks, Calibration calibration) {
        this.calibration = calibration;
        this.stacks = stacks;
        this.clocks = calibration.clocks();
    }

    /** Oldest first. */
    public List<OpenCall> openCalls() {
        stacks.prune();
        List<OpenCall> calls = new ArrayList<>();
        long now = clocks.wallNanos();
        stacks.all().forEach(stack -> Stream.ofNullable(OpenCall.of(stack, now)).forEach(calls::add));
        calls.sort(Comparator.comparingLong(OpenCall::age).reversed());
        return calls;
    }

    /** For each thread that has made calls, a total that grows by the CPU time of each. */
    public Map<Thread, Long> coveredCpu() {
        Map<Thread, Long> covered = new HashMap<>();
        stacks.all().forEach(stack -> covered.put(stack.thread, stack.covered));
        return covered;
    }

    /** Notes what each thread with an open call is doing. Only one thread may call this. */
    public void lookAtWaits() {
        calibration.lookAtCollections();
        long now = clocks.wallNanos();
        for (CallStack stack : stacks.all()) {
            if (stack.depth() > 0 && lookedAt != null) {
                stack.clock.look(stack.thread, now, now - lookedAt);
            }
        }
        lookedAt = now;
    }
}
