package io.github.cputimed.autoconfigure.internal.endpoint;

import io.github.cputimed.autoconfigure.internal.inside.SampledStacks;
import io.github.cputimed.autoconfigure.internal.threads.BusyThreads;
import io.github.cputimed.autoconfigure.internal.threads.Locks;
import io.github.cputimed.autoconfigure.internal.threads.StopBudget;
import io.github.cputimed.internal.stack.CallInspector;
import io.github.cputimed.internal.stack.OpenCall;
import io.github.cputimed.internal.text.StackFrames;
import io.github.cputimed.internal.text.Text;
import io.github.cputimed.internal.timers.TimerId;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is running at this moment: open calls, deadlocks, and busy threads that no timer covers. */
final class NowView {
    private static final int MOST_CALLS = 100;
    private static final int MOST_THREADS = 10;
    private static final int MOST_DEADLOCKS = 20;
    private static final int FRAMES = 12;
    private static final int MAX_TEXT = 200;

    private final StopBudget stops = new StopBudget();

    Json json(CallInspector inspector) {
        List<BusyThreads.Busy> busy =
                BusyThreads.find(inspector).stream().limit(MOST_THREADS).toList();
        List<OpenCall> open = inspector.openCalls().stream()
                .filter(call -> call.thread() != Thread.currentThread())
                .toList();
        List<OpenCall> listed = open.stream().limit(MOST_CALLS).toList();
        Map<Long, OpenCall> byThread = open.stream()
                .collect(Collectors.toMap(call -> call.thread().getId(), call -> call, (one, same) -> one));
        Locks locks = new Locks();
        List<List<Locks.Wait>> deadlocks = locks.deadlocks(stops);
        List<Thread> threads = Stream.concat(
                        busy.stream().map(BusyThreads.Busy::thread),
                        listed.stream().map(OpenCall::thread))
                .toList();
        Map<Thread, StackTraceElement[]> stacks = stops.stacksOf(threads);
        return Json.document()
                .with(
                        "calls",
                        listed.stream()
                                .map(call -> withFrames(
                                        call(call, locks.of(call.thread()), byThread), call.thread(), stacks))
                                .toList())
                .with("omitted", open.size() - listed.size())
                .with(
                        "deadlocks",
                        deadlocks.stream()
                                .limit(MOST_DEADLOCKS)
                                .map(cycle -> deadlock(cycle, byThread))
                                .toList())
                .with(
                        "threads",
                        busy.stream()
                                .map(each -> withFrames(
                                        new Json()
                                                .with("thread", nameOf(each.thread()))
                                                .ratio("cores", each.cores()),
                                        each.thread(),
                                        stacks))
                                .toList())
                .with(
                        "note",
                        stacks.keySet().containsAll(threads)
                                ? null
                                : "Some stacks were not taken, to keep threads from standing still for over a twentieth of the time.");
    }

    private static Json call(OpenCall call, Locks.@Nullable Wait wait, Map<Long, OpenCall> byThread) {
        List<TimerId> chain = call.chain();
        return new Json()
                .with("name", chain.isEmpty() ? null : chain.get(0).name())
                .with("chain", chain.stream().map(TimerId::name).toList())
                .with("thread", nameOf(call.thread()))
                .seconds("age", (double) call.age())
                .seconds("cpu", (double) call.cpu())
                .with(
                        "lock",
                        wait == null
                                ? null
                                : new Json()
                                        .with("name", label(wait.lock()))
                                        .with("holder", label(wait.holderName()))
                                        .with("holderChain", chainOf(byThread.get(wait.holder()))));
    }

    private static Json withFrames(Json json, Thread thread, Map<Thread, StackTraceElement[]> stacks) {
        StackTraceElement[] stack = stacks.get(thread);
        Thread.State state = thread.getState();
        // The JVM calls a thread runnable while it waits in a socket or file call.
        String word = state == Thread.State.BLOCKED
                ? "blocked"
                : state != Thread.State.RUNNABLE
                        ? "waiting"
                        : stack != null && SampledStacks.isWaiting(stack) ? "io" : "running";
        return json.with("state", word)
                .with("frames", stack == null ? null : Json.frames(StackFrames.top(stack, FRAMES)));
    }

    private static Json deadlock(List<Locks.Wait> cycle, Map<Long, OpenCall> byThread) {
        String text = cycle.stream()
                .map(wait -> {
                    List<String> chain = chainOf(byThread.get(wait.thread()));
                    return "Thread " + label(wait.threadName())
                            + (chain.isEmpty() ? "" : ", in " + String.join(" > ", chain) + ",") + " waits for "
                            + label(wait.lock()) + ", which " + label(wait.holderName()) + " holds.";
                })
                .collect(Collectors.joining(" "));
        return new Json()
                .with("text", text)
                .with(
                        "threads",
                        cycle.stream().map(wait -> label(wait.threadName())).toList());
    }

    private static List<String> chainOf(@Nullable OpenCall call) {
        return call == null
                ? List.of()
                : call.chain().stream().map(TimerId::name).toList();
    }

    private static String nameOf(Thread thread) {
        return thread.getName().isEmpty() ? "#" + thread.getId() : label(thread.getName());
    }

    private static String label(String text) {
        return Text.label(text, MAX_TEXT);
    }
}
