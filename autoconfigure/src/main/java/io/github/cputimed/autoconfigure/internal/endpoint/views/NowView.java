package io.github.cputimed.autoconfigure.internal.endpoint.views;

import io.github.cputimed.autoconfigure.internal.diagnosis.Words;
import io.github.cputimed.autoconfigure.internal.process.threads.Moment;
import io.github.cputimed.autoconfigure.internal.process.threads.Place;
import io.github.cputimed.autoconfigure.internal.process.threads.RunningCall;
import io.github.cputimed.autoconfigure.internal.process.threads.RunningCalls;
import io.github.cputimed.internal.timers.TimerId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** What is running at this moment: open calls, by themselves and by where they are, deadlocks, and busy threads that no timer covers. */
public final class NowView {
    public static final int MOST_CALLS = 100;
    public static final int MOST_THREADS = 10;

    private NowView() {}

    public static Json json(Moment now, List<RunningCalls.Untimed> untimed) {
        List<RunningCall> listed = now.calls().stream().limit(MOST_CALLS).toList();
        return Json.document()
                .with("open", now.calls().size())
                .with(
                        "groups",
                        now.groups().stream()
                                .limit(MOST_CALLS)
                                .map(NowView::group)
                                .toList())
                .with("calls", listed.stream().map(NowView::call).toList())
                .with("omitted", now.calls().size() - listed.size())
                .with(
                        "deadlocks",
                        now.deadlocks().stream().map(NowView::deadlock).toList())
                .with(
                        "threads",
                        untimed.stream()
                                .map(each -> withFrames(
                                        new Json().with("thread", each.thread()).ratio("cores", each.cores()),
                                        each.state(),
                                        each.frames()))
                                .toList())
                .with("note", now.notes().isEmpty() ? null : String.join(" ", now.notes()));
    }

    private static Json group(List<RunningCall> calls) {
        Map<String, Long> routes = calls.stream()
                .collect(Collectors.groupingBy(RunningCall::name, LinkedHashMap::new, Collectors.counting()));
        return new Json()
                .with("where", Words.doing(calls.get(0).place()))
                .with("count", calls.size())
                .with("oldest", call(calls.get(0)))
                .with(
                        "timers",
                        routes.entrySet().stream()
                                .sorted(Map.Entry.<String, Long>comparingByValue()
                                        .reversed())
                                .limit(MOST_THREADS)
                                .map(each ->
                                        new Json().with("name", each.getKey()).with("count", each.getValue()))
                                .toList());
    }

    private static Json call(RunningCall call) {
        Place.Holder holder = call.place().holder();
        return withFrames(
                new Json()
                        .with("name", call.timer())
                        .with("chain", call.chain().stream().map(TimerId::name).toList())
                        .with("request", call.request())
                        .with("thread", call.thread())
                        .seconds("age", (double) call.age())
                        .seconds("cpu", (double) call.cpu())
                        .seconds("connectionHeld", (double) call.connections().nanos())
                        .seconds("connectionIdle", (double) call.connections().idle())
                        .with(
                                "lock",
                                holder == null
                                        ? null
                                        : new Json()
                                                .with("name", call.place().name())
                                                .with("holder", holder.thread())
                                                .with("holderChain", holder.chain())
                                                .with(
                                                        "takenIn",
                                                        holder.tookItIn() == null
                                                                ? null
                                                                : Json.frames(List.of(holder.tookItIn()))
                                                                        .get(0))),
                call.state(),
                call.frames());
    }

    private static Json withFrames(Json json, RunningCall.State state, List<StackTraceElement> frames) {
        return json.with("state", state.name().toLowerCase(Locale.ROOT))
                .with("frames", frames.isEmpty() ? null : Json.frames(frames));
    }

    private static Json deadlock(List<Moment.Deadlocked> cycle) {
        String text = cycle.stream()
                .map(wait -> "Thread " + wait.thread()
                        + (wait.chain().isEmpty() ? "" : ", in " + String.join(" > ", wait.chain()) + ",")
                        + " waits for " + wait.lock() + ", which " + wait.holder() + " holds.")
                .collect(Collectors.joining(" "));
        return new Json()
                .with("text", text)
                .with("threads", cycle.stream().map(Moment.Deadlocked::thread).toList())
                .with(
                        "stacks",
                        cycle.stream()
                                .filter(wait -> !wait.frames().isEmpty())
                                .map(wait -> new Json()
                                        .with("thread", wait.thread())
                                        .with("frames", Json.frames(wait.frames())))
                                .toList());
    }
}
