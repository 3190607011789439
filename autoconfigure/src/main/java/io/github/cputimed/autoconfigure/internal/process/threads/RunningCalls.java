package io.github.cputimed.autoconfigure.internal.process.threads;

import io.github.cputimed.autoconfigure.internal.process.inside.SampledStacks;
import io.github.cputimed.internal.engine.TimingEngine;
import io.github.cputimed.internal.history.Period;
import io.github.cputimed.internal.series.SeriesSet;
import io.github.cputimed.internal.stats.Summary;
import io.github.cputimed.internal.text.Text;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.watch.OpenCall;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds out what an application's open calls are doing. All who ask share its stacks, and its limit on stopping threads. */
public final class RunningCalls {
    private static final int FRAMES = 12;
    private static final int MOST_PLACES = 20;
    private static final int MOST_DEADLOCKS = 20;
    private static final int MAX_TEXT = 200;

    /** Below this age, a call is not compared with what is usual. */
    private static final long OLD = 500_000_000;

    private static final long FRESH = 300_000_000;
    private static final long FRESH_FOR_A_GLANCE = 5_000_000_000L;

    private static final String FEWER_STACKS =
            "Some stacks were not taken, to keep threads from standing still for over a twentieth of the time.";
    private static final String VIRTUAL =
            "Calls run on virtual threads, whose locks the JVM does not tell. A deadlock among them shows only as calls that wait.";

    private final TimingEngine engine;
    private final HeldConnections connections = new HeldConnections();
    private final StopBudget stops;
    private final BusyThreads busy;

    /** A thread that computes outside any timed call. */
    public record Untimed(String thread, double cores, RunningCall.State state, List<StackTraceElement> frames) {}

    public RunningCalls(TimingEngine engine) {
        this.engine = engine;
        stops = new StopBudget(engine.ownCode()::has);
        busy = new BusyThreads(engine.inspector());
    }

    public HeldConnections connections() {
        return connections;
    }

    /** Forgets the connections that were closed unseen. It is to be called about once a second. */
    public void sweepConnections() {
        if (connections.mayHaveClosedOnes()) {
            var unused = connections.byThread(engine.inspector().openCalls().stream()
                    .collect(Collectors.toMap(OpenCall::thread, OpenCall::age, Math::max)));
        }
    }

    /** With the stacks of so many of the oldest calls. */
    public Moment read(int stacksOfTheOldest) {
        return read(stacksOfTheOldest, FRESH);
    }

    /** For a watcher that asks again and again, and must seldom stop threads. */
    public Moment glance() {
        return read(0, FRESH_FOR_A_GLANCE);
    }

    /** It also takes the stack of the oldest call at each place, and those of whoever holds what others may want. */
    private Moment read(int stacksOfTheOldest, long fresh) {
        Locks locks = new Locks();
        List<OpenThread> open = engine.inspector().openCalls().stream()
                .filter(call -> call.thread() != Thread.currentThread())
                .map(call -> OpenThread.of(call, locks))
                .toList();
        Map<Object, OpenThread> oldest = new LinkedHashMap<>();
        open.forEach(call -> oldest.putIfAbsent(call.likelyPlace(), call));
        List<List<Locks.Wait>> deadlocks =
                locks.deadlocks(stops).stream().limit(MOST_DEADLOCKS).toList();
        List<OpenThread> telling = oldest.values().stream()
                .filter(call -> call.call().age() >= OLD)
                .limit(MOST_PLACES)
                .toList();
        Map<@Nullable Thread, HeldConnections.Holding> held = connections.byThread(open.stream()
                .collect(
                        Collectors.toMap(OpenThread::thread, call -> call.call().age(), Math::max)));

        Map<Thread, Long> wanted = new LinkedHashMap<>();
        Stream.of(
                        telling.stream(),
                        open.stream().limit(stacksOfTheOldest),
                        open.stream()
                                .filter(call -> held.getOrDefault(call.thread(), HeldConnections.Holding.NONE)
                                                .nanos()
                                        >= OLD)
                                .limit(MOST_PLACES))
                .flatMap(calls -> calls)
                .forEach(call -> wanted.put(call.thread(), call.call().began()));
        Stream.concat(
                        telling.stream().map(OpenThread::lock).filter(Objects::nonNull),
                        deadlocks.stream().flatMap(List::stream))
                .map(wait -> locks.thread(wait.holder()))
                .filter(Objects::nonNull)
                .forEach(holder -> wanted.putIfAbsent(holder, 0L));
        Reading reading = new Reading(open, stops.stacksOf(wanted, fresh), held);

        List<String> notes = new ArrayList<>();
        if (!reading.stacks.keySet().containsAll(wanted.keySet())) {
            notes.add(FEWER_STACKS);
        }
        if (open.stream().anyMatch(call -> call.thread().getClass().getName().endsWith("VirtualThread"))) {
            notes.add(VIRTUAL);
        }
        return new Moment(
                open.stream()
                        .map(call -> reading.call(call, Objects.requireNonNull(oldest.get(call.likelyPlace()))))
                        .toList(),
                deadlocks.stream()
                        .map(cycle -> cycle.stream().map(reading::deadlocked).toList())
                        .toList(),
                held.getOrDefault(null, HeldConnections.Holding.NONE),
                notes);
    }

    /** The busiest first. */
    public List<Untimed> untimed(int most) {
        List<BusyThreads.Busy> found = busy.find().stream().limit(most).toList();
        Map<Thread, StackTraceElement[]> stacks =
                stops.stacksOf(found.stream().collect(Collectors.toMap(BusyThreads.Busy::thread, any -> 0L)), FRESH);
        return found.stream()
                .map(each -> {
                    StackTraceElement[] stack = stacks.getOrDefault(each.thread(), new StackTraceElement[0]);
                    RunningCall.State state = each.thread().getState() != Thread.State.RUNNABLE
                            ? RunningCall.State.WAITING
                            : SampledStacks.isWaiting(stack) ? RunningCall.State.IO : RunningCall.State.RUNNING;
                    return new Untimed(
                            nameOf(each.thread()),
                            each.cores(),
                            state,
                            engine.ownCode().top(stack, FRAMES));
                })
                .toList();
    }

    private static String nameOf(Thread thread) {
        return thread.getName().isEmpty() ? "#" + thread.getId() : Text.label(thread.getName(), MAX_TEXT);
    }

    /** Puts the threads' states and stacks together. */
    private final class Reading {
        private final Map<Thread, StackTraceElement[]> stacks;
        private final Map<@Nullable Thread, HeldConnections.Holding> held;
        private final Map<Long, OpenThread> byThread = new HashMap<>();
        private final Map<Long, List<StackTraceElement>> frames = new HashMap<>();
        private final Map<TimerId, RunningCall.Usual> usual = new HashMap<>();
        private final Map<Thread, Place> places = new HashMap<>();

        Reading(
                List<OpenThread> open,
                Map<Thread, StackTraceElement[]> stacks,
                Map<@Nullable Thread, HeldConnections.Holding> held) {
            this.stacks = stacks;
            this.held = held;
            open.forEach(call -> byThread.put(call.thread().getId(), call));
            stacks.forEach((thread, stack) ->
                    frames.put(thread.getId(), engine.ownCode().top(stack, FRAMES)));
        }

        /** The place is that of the oldest call that is like it. */
        RunningCall call(OpenThread open, OpenThread oldestAlike) {
            long id = open.thread().getId();
            HeldConnections.Holding holding = held.getOrDefault(open.thread(), HeldConnections.Holding.NONE);
            StackTraceElement[] stack = stacks.get(open.thread());
            boolean isOld = open.call().age() >= OLD && !open.chain().isEmpty();
            return new RunningCall(
                    open.chain(),
                    nameOf(open.thread()),
                    open.call().age(),
                    open.call().stepAge(),
                    open.call().cpu(),
                    stateOf(open),
                    stack == null || open.call().age() < OLD ? RunningCall.Origin.UNKNOWN : StackSigns.origin(stack),
                    places.computeIfAbsent(oldestAlike.thread(), any -> placeOf(oldestAlike)),
                    usualOf(isOld ? open.chain().get(0) : null),
                    usualOf(isOld ? open.innermost() : null),
                    frames.getOrDefault(id, List.of()),
                    ownFrameOf(id),
                    holding.count(),
                    holding.nanos(),
                    holding.idle());
        }

        Moment.Deadlocked deadlocked(Locks.Wait wait) {
            return new Moment.Deadlocked(
                    Text.label(wait.threadName(), MAX_TEXT),
                    chainOf(wait.thread()),
                    Text.label(wait.lock(), MAX_TEXT),
                    Text.label(wait.holderName(), MAX_TEXT),
                    ownFrameOf(wait.thread()));
        }

        /** Native code may compute too, as when it compresses. */
        private RunningCall.State stateOf(OpenThread open) {
            StackTraceElement[] stack = stacks.get(open.thread());
            boolean isRunnable = open.state() == RunningCall.State.RUNNING || open.state() == RunningCall.State.IO;
            return stack == null || !isRunnable
                    ? open.state()
                    : SampledStacks.isWaiting(stack) ? RunningCall.State.IO : RunningCall.State.RUNNING;
        }

        private Place placeOf(OpenThread open) {
            Locks.Wait lock = open.lock();
            if (lock != null) {
                return new Place(
                        Place.Kind.LOCK,
                        Text.label(lock.lock(), MAX_TEXT),
                        new Place.Holder(
                                Text.label(lock.holderName(), MAX_TEXT),
                                chainOf(lock.holder()),
                                ownFrameOf(lock.holder())));
            }
            TimerId timer = open.innermost();
            Place.Kind kind = kindOf(open, timer);
            return new Place(
                    kind,
                    kind == Place.Kind.CONNECTION ? "connection" : timer == null ? "filters" : timer.name(),
                    null);
        }

        private Place.Kind kindOf(OpenThread open, @Nullable TimerId timer) {
            RunningCall.State state = stateOf(open);
            StackTraceElement[] stack = stacks.get(open.thread());
            if (state == RunningCall.State.RUNNING) {
                return Place.Kind.COMPUTING;
            }
            if (timer != null && timer.equals(TimerId.CONNECTION)) {
                return Place.Kind.CONNECTION;
            }
            Place.Kind shown = stack == null ? null : StackSigns.waitsFor(stack);
            if (shown != null) {
                return shown;
            }
            if (state == RunningCall.State.BLOCKED
                    || (open.blocker() != null
                            && open.blocker().getClass().getName().matches(".*\\.locks\\.(Reentrant|Stamped).*"))) {
                return Place.Kind.LOCK;
            }
            return timer != null
                            && (timer.className().equals(TimerId.SQL)
                                    || timer.name().startsWith("http "))
                    ? Place.Kind.OUTGOING
                    : Place.Kind.OTHER;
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

        private RunningCall.Usual usualOf(@Nullable TimerId timer) {
            return timer == null
                    ? RunningCall.Usual.NONE
                    : usual.computeIfAbsent(timer, id -> {
                        SeriesSet known = engine.timers().find(id);
                        Summary wall =
                                known == null ? null : known.totals(Period.ALL).wall();
                        return wall == null
                                ? RunningCall.Usual.NONE
                                : new RunningCall.Usual(
                                        wall.count(),
                                        wall.count() == 1
                                                ? wall.total()
                                                : (wall.total() - wall.max()) / (wall.count() - 1));
                    });
        }
    }
}
