package io.github.cputimed.autoconfigure.internal.process.threads;

import io.github.cputimed.internal.engine.TimingEngine;
import io.github.cputimed.internal.watch.OpenCall;
import io.github.cputimed.internal.watch.ThreadActivity;
import java.lang.management.ManagementFactory;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds out what an application's open calls are doing. All who ask share its stacks, and its limit on stopping threads. */
public final class RunningCalls {

    private static final int MOST_PLACES = 20;
    private static final int MOST_DEADLOCKS = 20;

    /** Below this age, a call gets a stack only if somebody asks. */
    private static final long OLD = 500_000_000;

    /** No trouble shows in calls and connections that are all younger than this. */
    private static final long CALM = 100_000_000;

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
    private final Carriers carriers = new Carriers();

    /** This monitor guards them. */
    private final Map<Thread, Trail> trails = new WeakHashMap<>();

    /** A thread that computes outside any timed call. */
    public record Untimed(String thread, double cores, RunningCall.State state, List<StackTraceElement> frames) {}

    public RunningCalls(TimingEngine engine) {
        this.engine = engine;
        stops = new StopBudget(ManagementFactory.getThreadMXBean(), engine.ownCode()::has);
        busy = new BusyThreads(engine.inspector());
    }

    public HeldConnections connections() {
        return connections;
    }

    /** Forgets the connections that were closed unseen. It is to be called about once a second. */
    public void sweepConnections() {
        if (connections.mayHaveClosedOnes()) {
            var unused = connections.byThread(
                    engine.inspector().openCalls().stream()
                            .collect(Collectors.toMap(OpenCall::thread, OpenCall::age, Math::max)),
                    Map.of());
        }
    }

    /** With the stacks of so many of the oldest calls. */
    public Moment read(int stacksOfTheOldest) {
        return read(stacksOfTheOldest, FRESH);
    }

    /** For a watcher that asks again and again, and must seldom stop threads. Null while all is calm. */
    public @Nullable Moment glance() {
        boolean isCalm = !engine.inspector().hasACallOlderThan(CALM)
                && !connections.hasOneOlderThan(CALM)
                && !Locks.anyIsAwaited();
        return isCalm ? null : read(0, FRESH_FOR_A_GLANCE);
    }

    /** It also takes the stack of the oldest call at each place, and those of whoever holds what others may want. */
    private Moment read(int stacksOfTheOldest, long fresh) {
        Locks locks = new Locks();
        List<OpenCall> calls = engine.inspector().openCalls().stream()
                .filter(call -> call.thread() != Thread.currentThread())
                .toList();
        boolean anyIsVirtual = calls.stream().map(OpenCall::thread).anyMatch(ThreadActivity::isVirtual);
        boolean noCarrierIsFree = anyIsVirtual && carriers.areAllTaken();
        List<OpenThread> open = calls.stream()
                .map(call -> OpenThread.of(call, locks, noCarrierIsFree))
                .toList();
        Map<Object, OpenThread> oldest = new LinkedHashMap<>();
        open.forEach(call -> oldest.putIfAbsent(call.likelyPlace(), call));
        List<List<Locks.Wait>> deadlocks =
                locks.deadlocks(stops).stream().limit(MOST_DEADLOCKS).toList();
        List<OpenThread> telling = oldest.values().stream()
                .filter(call -> call.call().age() >= OLD)
                .limit(MOST_PLACES)
                .toList();
        Map<PoolGauge.Source, PoolGauge> gauges = connections.gauges();
        Map<@Nullable Thread, HeldConnections.Holding> held = connections.byThread(
                calls.stream().collect(Collectors.toMap(OpenCall::thread, OpenCall::age, Math::max)), gauges);

        Map<Thread, Long> wanted = new LinkedHashMap<>();
        Stream.of(
                        open.stream()
                                .filter(call -> held.getOrDefault(call.thread(), HeldConnections.Holding.NONE)
                                                .nanos()
                                        >= OLD)
                                .limit(MOST_PLACES),
                        telling.stream(),
                        open.stream().limit(stacksOfTheOldest))
                .flatMap(some -> some)
                .forEach(call -> wanted.put(call.thread(), call.position()));
        Stream.concat(
                        telling.stream().map(OpenThread::lock).filter(Objects::nonNull),
                        deadlocks.stream().flatMap(List::stream))
                .forEach(wait -> Stream.ofNullable(locks.thread(wait.holder()))
                        .forEach(holder ->
                                wanted.putIfAbsent(holder, (long) wait.lock().hashCode())));
        Map<Thread, ThreadStack> stacks = stops.stacksOf(wanted, fresh);
        CallReading reading = new CallReading(engine, open, stacks, held, anyIsVirtual ? Carriers.cpu() : Map.of());

        return new Moment(
                follow(open, oldest, reading),
                deadlocks.stream()
                        .map(cycle -> cycle.stream().map(reading::deadlocked).toList())
                        .toList(),
                new Moment.Connections(
                        held.getOrDefault(null, HeldConnections.Holding.NONE),
                        List.copyOf(gauges.values()),
                        connections.sinceRefusal()),
                Stream.of(
                                stacks.keySet().containsAll(wanted.keySet()) ? null : FEWER_STACKS,
                                anyIsVirtual ? VIRTUAL : null)
                        .filter(Objects::nonNull)
                        .toList());
    }

    private synchronized List<RunningCall> follow(
            List<OpenThread> open, Map<Object, OpenThread> oldest, CallReading reading) {
        return open.stream()
                .map(call -> reading.call(
                        call,
                        Objects.requireNonNull(oldest.get(call.likelyPlace())),
                        trails.compute(
                                call.thread(),
                                (thread, known) -> known != null
                                                && known.began == call.call().began()
                                        ? known
                                        : new Trail(call.call().began()))))
                .toList();
    }

    /** The busiest first. */
    public List<Untimed> untimed(int most) {
        List<BusyThreads.Busy> found = busy.find().stream().limit(most).toList();
        Map<Thread, ThreadStack> stacks =
                stops.stacksOf(found.stream().collect(Collectors.toMap(BusyThreads.Busy::thread, any -> 0L)), FRESH);
        return found.stream()
                .map(each -> {
                    ThreadStack stack =
                            stacks.getOrDefault(each.thread(), new ThreadStack(new StackTraceElement[0], Map.of()));
                    RunningCall.State state = each.thread().getState() != Thread.State.RUNNABLE
                            ? RunningCall.State.WAITING
                            : stack.showsAWait() ? RunningCall.State.IO : RunningCall.State.RUNNING;
                    return new Untimed(
                            CallReading.nameOf(each.thread()),
                            each.cores(),
                            state,
                            engine.ownCode().top(stack.frames(), CallReading.FRAMES));
                })
                .toList();
    }
}
