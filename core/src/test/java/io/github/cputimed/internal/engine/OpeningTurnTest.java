package io.github.cputimed.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.log.Log;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tracking.CallTracker;
import io.github.cputimed.internal.writer.Turn;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Calls that start, have a scope and stop in separate callbacks, as observations do. Each runs in a quiet and in a busy request. */
class OpeningTurnTest {
    private static final long MICROSECOND = ModelThread.MICROSECOND;

    private final ModelThread thread = new ModelThread(1, setup -> {});
    private final Books books = thread.books;
    private final CallTracker tracker = books.engine.tracker();

    @Test
    void oneThatStaysOnItsThreadIsTwoEntries() {
        makeBusy();
        List<Integer> kinds = new ArrayList<>();

        thread.request("route", 0, () -> {
            Call call = start();
            inScope(call, () -> compute(50));
            tracker.finish(call, Outcome.SUCCESS);
            for (int at = 0; at < call.home.length(); at = call.home.next(at)) {
                kinds.add(call.home.kind(at));
            }
        });

        assertThat(kinds).containsExactly(Log.RESTART, Log.BEGIN, Log.BEGIN, Log.END);
        assertThat(tree()).containsExactly("route 1 0 50000", "route/send 1 50000 50000");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void whatItsThreadDoesOutsideItsScopeIsItsCallers(boolean isBusy) {
        run(isBusy, () -> {
            Call call = start();
            inScope(call, () -> compute(50));
            compute(300);
            tracker.finish(call, Outcome.SUCCESS);
        });

        assertThat(tree()).containsExactly("route 1 300000 350000", "route/send 1 50000 50000");
        assertThat(books.totals("send").wallNanos()).isEqualTo(350 * MICROSECOND);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aScopeThatComesLateOrAgainIsItsOwnAndTheCallsInBetweenAreNot(boolean isBusy) {
        run(isBusy, () -> {
            Call call = start();
            compute(300);
            inScope(call, () -> compute(50));
            thread.call("beside", 20 * MICROSECOND);
            inScope(call, () -> thread.call("inside", 10 * MICROSECOND));
            tracker.finish(call, Outcome.SUCCESS);
        });

        assertThat(tree())
                .containsExactly(
                        "route 1 300000 380000",
                        "route/send 1 50000 60000",
                        "route/send/inside 1 10000 10000",
                        "route/beside 1 20000 20000");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anotherThreadCanEndItAfterItsScope(boolean isBusy) {
        run(isBusy, () -> {
            Call call = start();
            inScope(call, () -> compute(50));
            compute(300);
            finishElsewhere(call);
            compute(20);
        });

        assertThat(tree()).containsExactly("route 1 320000 370000", "route/send 1 50000 50000");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anotherThreadCanEndItDuringItsScope(boolean isBusy) {
        run(isBusy, () -> {
            Call call = start();
            inScope(call, () -> {
                compute(50);
                finishElsewhere(call);
            });
            tracker.finish(call, Outcome.SUCCESS);
        });

        assertThat(tree()).containsExactly("route 1 0 50000", "route/send 1 50000 50000");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void itCanOutliveItsCaller(boolean isBusy) {
        List<Call> started = new ArrayList<>();
        run(isBusy, () -> {
            started.add(start());
            inScope(started.get(0), () -> compute(50));
            compute(20);
        });
        tracker.finish(started.get(0), Outcome.SUCCESS);

        assertThat(tree()).containsExactly("route 1 20000 70000", "route/send 1 50000 50000");
    }

    private void run(boolean isBusy, Runnable work) {
        if (isBusy) {
            makeBusy();
        }
        thread.request("route", 0, work);
    }

    private void makeBusy() {
        for (int i = 0; i < 5_000; i++) {
            thread.request("route", 0, () -> {
                Call call = start();
                inScope(call, () -> compute(50));
                tracker.finish(call, Outcome.SUCCESS);
            });
        }
        thread.reset();
    }

    private Call start() {
        books.series("send").timer().wanted(false);
        Call call = new Call(books.series("send"));
        tracker.openForATurn(call, null, false);
        return call;
    }

    private void inScope(Call call, Runnable work) {
        Turn turn = tracker.beginTurn(call, Turn.Kind.OPENING);
        work.run();
        tracker.endTurn(turn);
    }

    private void finishElsewhere(Call call) {
        CompletableFuture.runAsync(() -> tracker.finish(call, Outcome.SUCCESS), task -> new Thread(task).start())
                .join();
    }

    private void compute(long micros) {
        thread.compute(micros * MICROSECOND);
    }

    private List<String> tree() {
        books.engine.flush();
        return books.tree();
    }
}
