package io.github.cputimed.autoconfigure.internal.process.threads;

import io.github.cputimed.internal.engine.TimingEngine;
import io.github.cputimed.internal.series.SeriesSet;
import io.github.cputimed.internal.text.Text;
import io.github.cputimed.internal.timers.CallTimer;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.timers.Usual;
import io.github.cputimed.internal.watch.OpenCall;
import io.github.cputimed.internal.watch.ThreadActivity;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Says where each open call is at one look. Timers and thread states decide that, and a stack only fills in what they leave open. */
final class CallReading {
    static final int FRAMES = 12;

    private static final int MAX_TEXT = 200;
    private static final Pattern LOCK = Pattern.compile(".*\\.locks\\.(Reentrant|Stamped).*");
    private static final Pattern INBOX =
            Pattern.compile("java\\.util\\.concurrent\\..*(ConditionObject|SynchronousQueue|TransferQueue).*");
    private static final Pattern OUTGOING = Pattern.compile("(http|redis) .*");

    private final TimingEngine engine;
    private final Map<Thread, ThreadStack> stacks;
    private final Map<@Nullable Thread, HeldConnections.Holding> held;
    private final Map<String, Long> cpuOfCarriers;
    private final Map<Long, OpenThread> byThread = new HashMap<>();
    private final Map<Long, List<StackTraceElement>> frames = new HashMap<>();
    private final Map<String, StackTraceElement> monitors = new HashMap<>();
    private final Map<Thread, Place> places = new HashMap<>();

    CallReading(
            TimingEngine engine,
            List<OpenThread> open,
            Map<Thread, ThreadStack> stacks,
            Map<@Nullable Thread, HeldConnections.Holding> held,
            Map<String, Long> cpuOfCarriers) {
        this.engine = engine;
        this.stacks = stacks;
        this.held = held;
        this.cpuOfCarriers = cpuOfCarriers;
        open.forEach(call -> byThread.put(call.thread().getId(), call));
        stacks.forEach((thread, stack) -> {
            frames.put(thread.getId(), engine.ownCode().top(stack.frames(), FRAMES));
            monitors.putAll(stack.monitors());
        });
    }

    static String nameOf(Thread thread) {
        return thread.getName().isEmpty() ? "#" + thread.getId() : Text.label(thread.getName(), MAX_TEXT);
    }

    /** It adds to the call's trail. The place is that of the oldest call that is like it, so calls must come oldest first. */
    RunningCall call(OpenThread open, OpenThread oldestAlike, Trail trail) {
        OpenCall call = open.call();
        long id = open.thread().getId();
        long cpu = call.cpu();
        RunningCall.State state = stateOf(open, cpu);
        Place place = places.computeIfAbsent(oldestAlike.thread(), any -> placeOf(open, state, trail));
        trail.moveTo(place.kind(), open.likelyPlace(), call.age(), call.stepAge());
        trail.carriedBy(open.carrier(), cpuOfCarriers);
        long atSuchPlaces = trail.spentAt(place.kind());
        CallTimer outermost =
                timerOf(open.chain().isEmpty() ? null : open.chain().get(0));
        return new RunningCall(
                open.chain(),
                call.request(),
                nameOf(open.thread()),
                open.carrier() != null,
                new RunningCall.Times(
                        call.age(),
                        Math.min(call.stepAge(), atSuchPlaces),
                        atSuchPlaces,
                        cpu,
                        cpu < 0 ? trail.onCarriers() : cpu),
                state,
                originOf(open, outermost, place, trail),
                place,
                usualOf(outermost),
                usualOf(timerOf(open.innermost())),
                frames.getOrDefault(id, List.of()),
                ownFrameOf(id),
                held.getOrDefault(open.thread(), HeldConnections.Holding.NONE));
    }

    Moment.Deadlocked deadlocked(Locks.Wait wait) {
        return new Moment.Deadlocked(
                Text.label(wait.threadName(), MAX_TEXT),
                chainOf(wait.thread()),
                Text.label(wait.lock(), MAX_TEXT),
                Text.label(wait.holderName(), MAX_TEXT),
                ownFrameOf(wait.thread()),
                frames.getOrDefault(wait.thread(), List.of()));
    }

    private RunningCall.State stateOf(OpenThread open, long cpu) {
        ThreadStack stack = stacks.get(open.thread());
        return switch (open.activity()) {
            case COMPUTING -> RunningCall.State.RUNNING;
            case IN_NATIVE_CODE ->
                (stack != null ? stack.showsAWait() : cpu < open.call().age() / 20)
                        ? RunningCall.State.IO
                        : RunningCall.State.RUNNING;
            case BLOCKED -> RunningCall.State.BLOCKED;
            case PARKED, WITHOUT_A_CARRIER -> RunningCall.State.WAITING;
        };
    }

    private Place placeOf(OpenThread open, RunningCall.State state, Trail trail) {
        Locks.Wait lock = open.lock();
        TimerId timer = open.innermost();
        if (open.activity() == ThreadActivity.WITHOUT_A_CARRIER) {
            return new Place(Place.Kind.CARRIER, "carrier", null);
        }
        if (lock != null && !TimerId.CONNECTION.equals(timer)) {
            return new Place(
                    Place.Kind.LOCK,
                    Text.label(lock.lock(), MAX_TEXT),
                    new Place.Holder(
                            Text.label(lock.holderName(), MAX_TEXT),
                            chainOf(lock.holder()),
                            ownFrameOf(lock.holder()),
                            monitors.get(lock.lock())));
        }
        Place.Kind kind = kindOf(open, state, trail);
        return new Place(
                kind, kind == Place.Kind.CONNECTION ? "connection" : timer == null ? "filters" : timer.name(), null);
    }

    private Place.Kind kindOf(OpenThread open, RunningCall.State state, Trail trail) {
        TimerId timer = open.innermost();
        if (TimerId.CONNECTION.equals(timer)) {
            return Place.Kind.CONNECTION;
        }
        if (state == RunningCall.State.RUNNING) {
            return Place.Kind.COMPUTING;
        }
        if (state == RunningCall.State.BLOCKED || LOCK.matcher(open.blocker()).matches()) {
            return Place.Kind.LOCK;
        }
        if (open.blocker().startsWith("java.util.concurrent.Semaphore")) {
            return Place.Kind.POOL;
        }
        ThreadStack stack = stacks.get(open.thread());
        Place.Kind shown = stack != null
                ? StackSigns.waitsFor(stack.frames())
                : trail.stillAt(
                        open.likelyPlace(), open.call().age(), open.call().stepAge());
        if (shown != null) {
            return shown;
        }
        boolean isOutgoing = timer != null
                && (timer.className().equals(TimerId.SQL)
                        || OUTGOING.matcher(timer.name()).matches());
        return isOutgoing || state == RunningCall.State.IO ? Place.Kind.OUTGOING : Place.Kind.OTHER;
    }

    private RunningCall.Origin originOf(OpenThread open, @Nullable CallTimer outermost, Place place, Trail trail) {
        ThreadStack stack = stacks.get(open.thread());
        trail.origin = trail.origin != null || stack == null ? trail.origin : StackSigns.origin(stack.frames());
        boolean isAskedFor =
                outermost == null || outermost.id().isRoute() || outermost.id().isSection();
        RunningCall.Origin origin = Objects.requireNonNullElse(
                trail.origin, isAskedFor ? RunningCall.Origin.REQUEST : RunningCall.Origin.JOB);
        boolean waitsForWork = origin == RunningCall.Origin.JOB
                && outermost != null
                && !outermost.isJob()
                && place.kind() == Place.Kind.OTHER
                && INBOX.matcher(open.blocker()).matches();
        return waitsForWork ? RunningCall.Origin.STREAM : origin;
    }

    private List<String> chainOf(long thread) {
        OpenThread call = byThread.get(thread);
        return call == null ? List.of() : call.names();
    }

    private @Nullable StackTraceElement ownFrameOf(long thread) {
        return frames.getOrDefault(thread, List.of()).stream()
                .filter(engine.ownCode()::has)
                .findFirst()
                .orElse(null);
    }

    private @Nullable CallTimer timerOf(@Nullable TimerId id) {
        SeriesSet known = id == null ? null : engine.timers().find(id);
        return known == null ? null : known.timer();
    }

    private static Usual.Times usualOf(@Nullable CallTimer timer) {
        return timer == null ? Usual.Times.NONE : timer.usual.times();
    }
}
