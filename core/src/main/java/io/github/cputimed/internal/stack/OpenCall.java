package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.calls.SharedUsage;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.timers.TimerId;
import java.lang.invoke.VarHandle;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one thread is working for, as another thread sees it. The thread runs on meanwhile, so figures may lag a little. */
public final class OpenCall {
    final CallStack stack;

    /** Outermost first, without those that are dead or work for nobody. */
    final List<Frame> frames;

    private final long began;
    private final long age;
    private final long stepAge;

    private OpenCall(CallStack stack, List<Frame> frames, long now) {
        this.stack = stack;
        this.frames = frames;
        this.began = frames.get(0).wallStart;
        this.age = Math.max(0, now - began);
        this.stepAge = Math.max(0, now - stack.clock.resumedAt);
    }

    static @Nullable OpenCall of(CallStack stack, long now) {
        List<Frame> frames = stack.depth() == 0
                ? List.of()
                : stack.peekAtFrames().stream()
                        .filter(frame -> frame.call != null && !frame.isDead())
                        .toList();
        Call root = frames.isEmpty() ? null : frames.get(0).call;
        return root == null || root.outermost().isOurs || !stack.thread.isAlive()
                ? null
                : new OpenCall(stack, frames, now);
    }

    public Thread thread() {
        return stack.thread;
    }

    /** For how many nanoseconds it has held its thread. */
    public long age() {
        return age;
    }

    /** The wall time at which it took its thread, which tells it from the thread's next call. */
    public long began() {
        return began;
    }

    /** For how many nanoseconds no timed call has begun or ended on its thread. */
    public long stepAge() {
        return stepAge;
    }

    /** The timers that are open, outermost first, with the callers on other threads. A request has none before its route. */
    public List<TimerId> chain() {
        Deque<Call> callers = new ArrayDeque<>();
        for (Call each = frames.get(0).call; each != null; each = each.openCaller()) {
            callers.addFirst(each);
        }
        return Stream.concat(
                        callers.stream().map(Call::timer),
                        frames.stream().filter(frame -> frame.pauses == 0).map(Frame::timer))
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }

    /** The timers of the thread's frames as they are at this moment, innermost last. */
    public List<TimerId> timersNow() {
        return stack.peekAtFrames().stream()
                .filter(frame -> frame.pauses == 0 && !frame.isDead())
                .map(frame -> Objects.requireNonNullElse(frame.timer(), TimerId.ofSection(TimerId.NONE)))
                .toList();
    }

    /** Of the outermost frame's call, with its callees on any thread. Negative where it is not measured. */
    public long cpu() {
        Frame root = frames.get(0);
        Call call = root.call;
        SharedUsage ofTurns = call == null ? null : call.usageIfAny();
        long cpu = ofTurns == null ? 0 : ofTurns.soFar().get(Quantity.CPU);
        for (Frame frame : frames) {
            if (cpu < 0
                    || (frame.handle instanceof Turn turn
                            && (frame == root ? turn.contributes() : !frame.isNested()))) {
                return cpu;
            }
            cpu = frame.total.has(Quantity.CPU) ? cpu + frame.total.get(Quantity.CPU) : Usage.ABSENT;
        }
        long step = stack.clock.peekAtTheStep();
        return cpu < 0 || step < 0 ? Usage.ABSENT : cpu + step;
    }

    /** The frame's self CPU time so far, or less where the thread has moved on meanwhile. */
    long selfCpu(Frame frame) {
        long stepBegan = stack.clock.resumedAt;
        VarHandle.acquireFence();
        long self = frame.self.get(Quantity.CPU);
        Frame active = stack.peekAtFrames().stream()
                .filter(each -> each.pauses == 0)
                .reduce((outer, inner) -> inner)
                .orElse(null);
        long step = self >= 0 && active == frame ? stack.clock.peekAtTheStep() : 0;
        VarHandle.acquireFence();
        return step > 0 && stack.clock.resumedAt == stepBegan ? self + step : self;
    }
}
