package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.shared.SharedCall;
import io.github.cputimed.internal.timers.TimerId;
import java.lang.invoke.VarHandle;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What one thread is working for, as another thread sees it. The thread runs on meanwhile, so figures may lag a little. */
public final class OpenCall {
    final CallStack stack;

    /** Outermost first, without those that are dead or work for nobody. */
    final List<Frame> frames;

    private final long age;

    private OpenCall(CallStack stack, List<Frame> frames, long now) {
        this.stack = stack;
        this.frames = frames;
        this.age = Math.max(0, now - frames.get(0).wallStart);
    }

    static @Nullable OpenCall of(CallStack stack, long now) {
        List<Frame> frames = new ArrayList<>();
        for (Frame frame : stack.peekAtFrames()) {
            if (frame != null && !frame.isDead() && (frame instanceof CallFrame || frame.shared != null)) {
                frames.add(frame);
            }
        }
        return frames.isEmpty() || !stack.thread.isAlive() ? null : new OpenCall(stack, frames, now);
    }

    public Thread thread() {
        return stack.thread;
    }

    /** For how many nanoseconds it has held its thread. */
    public long age() {
        return age;
    }

    /** The timers that are open, outermost first, with the callers on other threads. A request has none before its route. */
    public List<TimerId> chain() {
        Set<TimerId> chain = new LinkedHashSet<>();
        Deque<SharedCall> callers = new ArrayDeque<>();
        SharedCall first = frames.get(0) instanceof Turn turn ? turn.shared : null;
        for (SharedCall each = first == null ? null : first.openCaller(); each != null; each = each.openCaller()) {
            callers.addFirst(each);
        }
        callers.forEach(caller -> chain.add(caller.naming().timer()));
        frames.stream().filter(frame -> !SectionFrame.isPaused(frame)).forEach(frame -> chain.add(frame.timer()));
        return chain.stream().filter(Objects::nonNull).toList();
    }

    /** Of the outermost frame's call, with its callees on any thread. Negative where it is not measured. */
    public long cpu() {
        Frame root = frames.get(0);
        SharedCall shared = root.shared;
        long cpu = shared == null ? 0 : shared.usedSoFar().get(Quantity.CPU);
        if (cpu < 0 || (root instanceof Turn turn && turn.kind != Turn.Kind.OWN)) {
            return cpu;
        }
        for (Frame frame : frames) {
            if (frame != root && frame instanceof Turn) {
                return cpu;
            }
            if (!frame.total.has(Quantity.CPU)) {
                return Usage.ABSENT;
            }
            cpu += frame.total.get(Quantity.CPU);
        }
        long step = stack.clock.peekAtTheStep();
        return step < 0 ? Usage.ABSENT : cpu + step;
    }

    /** The frame's self CPU time so far, or less where the thread has moved on meanwhile. */
    long selfCpu(Frame frame) {
        long stepBegan = stack.clock.resumedAt;
        VarHandle.acquireFence();
        long self = frame.self.get(Quantity.CPU);
        long step = self >= 0 && isActive(frame) ? stack.clock.peekAtTheStep() : 0;
        VarHandle.acquireFence();
        return step > 0 && stack.clock.resumedAt == stepBegan ? self + step : self;
    }

    private boolean isActive(Frame frame) {
        @Nullable Frame[] all = stack.peekAtFrames();
        for (int i = all.length - 1; i >= 0; i--) {
            Frame each = all[i];
            if (each == null || !SectionFrame.isPaused(each)) {
                return each == frame;
            }
        }
        return false;
    }
}
