package io.github.cputimed.internal.watch;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.calls.Part;
import io.github.cputimed.internal.log.Log;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.replay.Replay;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tracking.OpenFrames;
import io.github.cputimed.internal.tracking.Replays;
import io.github.cputimed.internal.tracking.TimedThread;
import io.github.cputimed.internal.writer.Frame;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one thread is working for, as another thread sees it. The thread runs on meanwhile, so figures may lag a little. */
public final class OpenCall {
    /** Outermost first, without those that are dead or work for nobody. */
    final List<Frame> frames;

    final Log log;
    private final TimedThread thread;
    private final Replays replays;
    private final long began;
    private final long age;
    private final long stepAge;

    private OpenCall(TimedThread thread, Log log, List<Frame> frames, Replays replays, long now) {
        this.thread = thread;
        this.log = log;
        this.frames = frames;
        this.replays = replays;
        this.began = frames.get(0).began;
        this.age = Math.max(0, now - began);
        this.stepAge = Math.max(0, now - thread.stepBegan());
    }

    static @Nullable OpenCall of(TimedThread thread, Replays replays, long now) {
        Log log = thread.logIfAny();
        List<Frame> frames = log == null
                ? List.of()
                : thread.peekAtFrames().stream()
                        .filter(frame -> (frame.call != null || frame.subject != null) && !frame.isDead())
                        .toList();
        boolean isOurs = !frames.isEmpty() && frames.get(0).call instanceof Call root && root.outermost().isOurs;
        return log == null || frames.isEmpty() || isOurs || !thread.thread.isAlive()
                ? null
                : new OpenCall(thread, log, frames, replays, now);
    }

    public Thread thread() {
        return thread.thread;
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

    /** The path of its request, where paths are kept. */
    public @Nullable String request() {
        return frames.get(0).call instanceof Call call ? call.outermost().request : null;
    }

    /** The timers that are open, outermost first, with the callers on other threads. A request has none before its route. */
    public List<TimerId> chain() {
        Deque<Call> callers = new ArrayDeque<>();
        for (Call each = (Call) frames.get(0).call; each != null; each = each.openCaller()) {
            callers.addFirst(each);
        }
        return Stream.concat(
                        callers.stream().map(Call::timer),
                        frames.stream()
                                .filter(frame -> frame.pauses == 0)
                                .flatMap(frame -> withItsPart(OpenFrames.timerOf(frame), frame)))
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }

    /** The timers of the thread's frames as they are at this moment, innermost last. */
    public List<TimerId> timersNow() {
        return thread.peekAtFrames().stream()
                .filter(frame -> frame.pauses == 0 && !frame.isDead())
                .flatMap(frame -> withItsPart(
                        Objects.requireNonNullElse(OpenFrames.timerOf(frame), TimerId.ofSection(TimerId.NONE)), frame))
                .toList();
    }

    /** Of the outermost frame's call, with its callees on any thread. Negative where it is not measured, or has ended. */
    public long cpu() {
        if (frames.get(0).call instanceof Call shared) {
            replays.catchUpOthers(shared, log);
        }
        return Objects.requireNonNullElse(
                whileOpen(root -> replays.of(log).usedBy(root).get(Quantity.CPU)), Usage.ABSENT);
    }

    /** Replays the log up to now, and asks about the outermost frame's call, which cannot end meanwhile. Null if it has. */
    <T> @Nullable T whileOpen(Function<Call, @Nullable T> question) {
        synchronized (log) {
            replays.catchUp(log);
            int index = thread.peekAtFrames().indexOf(frames.get(0));
            Call root = log.replay instanceof Replay replay
                            && index >= 0
                            && index < replay.depth()
                            && frames.get(0).began == began
                    ? replay.callAt(index)
                    : null;
            return root == null ? null : question.apply(root);
        }
    }

    static @Nullable Series partOf(Frame frame) {
        return frame.part instanceof Part part ? part.series() : null;
    }

    private static Stream<TimerId> withItsPart(@Nullable TimerId timer, Frame frame) {
        return Stream.concat(
                Stream.ofNullable(timer),
                Stream.ofNullable(partOf(frame)).map(part -> part.timer().id()));
    }
}
