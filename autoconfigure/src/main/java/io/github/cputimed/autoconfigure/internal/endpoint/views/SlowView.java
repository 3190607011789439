package io.github.cputimed.autoconfigure.internal.endpoint.views;

import io.github.cputimed.autoconfigure.internal.diagnosis.TimeRange;
import io.github.cputimed.internal.engine.TimingEngine;
import io.github.cputimed.internal.history.History;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.slow.SlowCall;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** The slow calls as JSON, newest first, and the dearest. */
public final class SlowView {

    private SlowView() {}

    public static Json json(TimingEngine engine, History.Kept kept) {
        TimeRange span = TimeRange.of(kept);
        return Json.document()
                .with("enabled", engine.slowCalls().isOn())
                .with("dropped", engine.slowCalls().dropped(span.from(), span.to()))
                .with(
                        "calls",
                        engine.slowCalls().latest().stream()
                                .filter(call -> {
                                    Instant end = Objects.requireNonNullElseGet(call.endedAt(), Instant::now);
                                    return span.overlaps(end.minusNanos(call.wall()), end);
                                })
                                .map(call -> call(call, engine.tags().keys()))
                                .toList());
    }

    public static Json dearest(TimingEngine engine, Stream<SlowCall> calls) {
        return Json.document()
                .with(
                        "calls",
                        calls.map(call -> call(call, engine.tags().keys())).toList());
    }

    private static Json call(SlowCall call, List<String> tagKeys) {
        return new Json()
                .with("number", call.number())
                .id(call.id())
                .tags(tagKeys, call.tagValues())
                .with("open", call.endedAt() == null)
                .with("endedAt", Objects.toString(call.endedAt(), null))
                .with("thread", call.thread())
                .with("exception", call.exception())
                .with("traceId", call.traceId())
                .with("request", call.request())
                .seconds("wall", (double) call.wall())
                .seconds("cpu", (double) call.usage().get(Quantity.CPU))
                .amount("allocatedBytes", call.usage().get(Quantity.ALLOCATION))
                .waits(call.usage()::get)
                .with("costliest", call.costliest())
                .with(
                        "statements",
                        call.statements().stream().map(SlowView::callee).toList())
                .with(
                        "stacks",
                        call.stacks().stream()
                                .map(stack -> new Json()
                                        .seconds("after", (double) stack.after())
                                        .with("frames", Json.frames(stack.frames())))
                                .toList())
                .with("children", call.callees().stream().map(SlowView::callee).toList());
    }

    private static Json callee(SlowCall.Callee callee) {
        return new Json()
                .with("name", callee.name())
                .with("calls", callee.calls())
                .seconds("wall", (double) callee.wall())
                .seconds("cpu", (double) callee.cpu())
                .flag("cpuIsEstimate", callee.isCpuAnEstimate() && callee.cpu() >= 0);
    }
}
