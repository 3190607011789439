package io.github.cputimed.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tracking.CallTracker;
import io.github.cputimed.internal.tracking.TimedCode;
import io.github.cputimed.internal.writer.Turn;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LateNamingTest {
    private final Books books = new Books();
    private final CallTracker tracker = books.engine.tracker();

    private Call unnamed(Runnable work) {
        Call call = new Call();
        tracker.openHere(call, null);
        tracker.workFor(call, Turn.Kind.TASK, TimedCode.RUN, work);
        return call;
    }

    private void finishAs(Call call, String name) {
        call.name(books.series(name));
        tracker.finish(call, Outcome.SUCCESS);
    }

    @Test
    void whatRanBeforeACallHadItsNameEndsUpBelowIt() {
        Call request = unnamed(() -> {
            books.compute(1);
            finishAs(unnamed(() -> books.call("repository", 10)), "client");
        });
        request.placeAs(books.series("route").timer());
        tracker.workFor(request, Turn.Kind.TASK, TimedCode.RUN, () -> books.call("handler", 100));
        finishAs(request, "route");

        assertThat(books.tree())
                .containsExactly(
                        "route 1 1 111",
                        "route/handler 1 100 100",
                        "route/client 1 0 10",
                        "route/client/repository 1 10 10");
        assertThat(books.totals("route").cpu().total()).isEqualTo(111);
    }

    @Test
    void aCallThatIsNeverNamedLeavesItsTimeAndItsCalleesToItsCaller() {
        books.call(
                "outer",
                () -> tracker.finish(
                        unnamed(() -> {
                            books.compute(1);
                            books.call("inner", 10);
                        }),
                        Outcome.SUCCESS));

        assertThat(books.tree()).containsExactly("outer 1 1 11", "outer/inner 1 10 10");
        assertThat(books.totals("outer").cpu().total()).isEqualTo(11);
    }

    @Test
    void anCallKeepsABoundedTree() {
        finishAs(unnamed(() -> IntStream.range(0, 1000).forEach(i -> books.call("timer " + i, 1))), "job");

        assertThat(books.tree()).hasSize(258).contains("job 1 0 1000", "job/other 744 744 744");
    }
}
