package io.github.cputimed.autoconfigure.internal.process.inside;

import io.github.cputimed.internal.guard.DaemonThreads;
import io.github.cputimed.internal.text.OwnCode;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.watch.CallInspector;
import io.github.cputimed.internal.watch.OpenCall;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Samples the threads that are inside one timer, or in one pool. The thread that asks waits for it, and only one may ask at a time. */
public final class StackSampler {
    public static final Duration LONGEST = Duration.ofSeconds(30);

    private static final int MAX_SAMPLES = 3_000;
    private static final int THREADS_AT_A_TIME = 8;
    private static final long MEAN_PAUSE = 2_000_000;
    private static final boolean STOPS_ALL_THREADS = Runtime.version().feature() < 19;

    /** Resting this many times as long as taking stacks took bounds what the threads lose by it. */
    private static final int REST = 19;

    /** Deeper trees make JSON that some tools refuse. */
    private static final int MAX_DEPTH = 80;

    private final Predicate<StackTraceElement> isWoven;
    private final OwnCode ownCode;

    /** A thread, and for a timer the methods of its open calls. */
    private record Candidate(
            Thread thread, boolean onlyItsOwnCode, @Nullable Supplier<Set<String>> open) {}

    public StackSampler(Predicate<StackTraceElement> isWoven, OwnCode ownCode) {
        this.isWoven = isWoven;
        this.ownCode = ownCode;
    }

    /** Adds to the tree the samples of the timers' own code, or of that and their timed callees. */
    public void look(
            StackTree tree, CallInspector inspector, Predicate<TimerId> timers, boolean callees, Duration length) {
        look(
                tree,
                length,
                () -> inspector.openCalls().stream()
                        .filter(call -> (callees ? call.chain() : call.timersNow())
                                .stream().anyMatch(timers))
                        .map(call -> new Candidate(
                                call.thread(),
                                !callees,
                                () -> callees
                                        ? methodsIfInside(call, timers)
                                        : methodsIfInnermost(call.timersNow(), timers)))
                        .toList());
    }

    private static Set<String> methodsIfInside(OpenCall call, Predicate<TimerId> timers) {
        List<TimerId> open = call.timersNow();
        return open.isEmpty() || call.chain().stream().noneMatch(timers)
                ? Set.of()
                : open.stream().map(TimerId::method).collect(Collectors.toSet());
    }

    private static Set<String> methodsIfInnermost(List<TimerId> open, Predicate<TimerId> timers) {
        return open.isEmpty() || !timers.test(open.get(open.size() - 1))
                ? Set.of()
                : open.stream().map(TimerId::method).collect(Collectors.toSet());
    }

    /** As for a timer. Idle threads would crowd out the busy ones, so they are sampled only while none runs. */
    public void look(StackTree tree, List<Thread> pool, Duration length) {
        look(tree, length, () -> {
            List<Thread> running = pool.stream()
                    .filter(thread -> thread.getState() == Thread.State.RUNNABLE)
                    .toList();
            return (running.isEmpty() ? pool : running)
                    .stream().map(thread -> new Candidate(thread, false, null)).toList();
        });
    }

    /** On a platform thread, as a virtual one would get a carrier only while the code that it looks at is parked. */
    private void look(StackTree tree, Duration length, Supplier<List<Candidate>> candidates) {
        CompletableFuture.runAsync(
                        () -> sampleFor(tree, length, candidates),
                        work -> DaemonThreads.create("cputimed-look", work).start())
                .join();
        tree.looked(length.toNanos());
    }

    private void sampleFor(StackTree tree, Duration length, Supplier<List<Candidate>> candidates) {
        long end = System.nanoTime() + length.toNanos();
        while (end - System.nanoTime() > 0) {
            long took = sample(new ArrayList<>(candidates.get()), tree);
            // The samples that are left are spread over the time that is.
            long left = end - System.nanoTime();
            long spread = Math.max(MEAN_PAUSE, took == 0 ? 0 : left / Math.max(1, MAX_SAMPLES - tree.samples()));
            long pause = Math.max(REST * took, spread / 2)
                    + ThreadLocalRandom.current().nextLong(spread);
            tree.stopped(took);
            LockSupport.parkNanos(Math.min(left, pause));
        }
    }

    /** Returns the time spent taking stacks. */
    private long sample(List<Candidate> threads, StackTree tree) {
        Collections.shuffle(threads, ThreadLocalRandom.current());
        long took = 0;
        for (int i = 0;
                i < Math.min(THREADS_AT_A_TIME, threads.size()) && tree.samples() < MAX_SAMPLES && took < MEAN_PAUSE;
                i++) {
            Thread thread = threads.get(i).thread;
            Supplier<Set<String>> methods = threads.get(i).open;
            Set<String> before = methods == null ? Set.of() : methods.get();
            // Only the state shows a wait for a monitor. Any other wait shows in the stack, which is of one moment.
            boolean blocked = thread.getState() == Thread.State.BLOCKED;
            long start = System.nanoTime();
            StackTraceElement[] stack = thread.getStackTrace();
            long elapsed = System.nanoTime() - start;
            // Where only that thread stops, a long time was spent waiting for it, which held nobody up.
            took += STOPS_ALL_THREADS ? elapsed : Math.min(MEAN_PAUSE / 4, elapsed);
            // A stack takes a while to get. To ask that the thread be inside both before and after would miss each
            // edge.
            Set<String> open = before.isEmpty() && methods != null ? methods.get() : before;
            if (methods == null || !open.isEmpty()) {
                tree.add(
                        ownCode.cut(
                                threads.get(i).onlyItsOwnCode
                                        ? SampledStacks.below(stack, open, isWoven)
                                        : SampledStacks.whole(stack),
                                MAX_DEPTH),
                        !blocked && !SampledStacks.isWaiting(stack));
            }
        }
        return took;
    }
}
