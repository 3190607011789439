package io.github.cputimed.internal.stack;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.internal.guard.Warnings;
import io.github.cputimed.internal.reading.OwnCpu;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.RepeatedTest;

class BatchRecorderTest {
    /** A scrape in between would miss the first batch. */
    @RepeatedTest(20)
    void itTakesNoEntryBeforeAFlushWouldWaitForIt() throws Exception {
        BatchRecorder batches = new BatchRecorder(entries -> {}, new OwnCpu(), new Warnings(message -> {}));
        CompletableFuture<Boolean> flushWouldWait = CompletableFuture.supplyAsync(() -> {
            while (!batches.isOn()) {
                batches.count();
            }
            return batches.wasEverOn();
        });

        while (!flushWouldWait.isDone()) {
            Thread.sleep(1);
            batches.tick();
        }
        batches.close();

        assertThat(flushWouldWait.get(30, TimeUnit.SECONDS)).isTrue();
    }
}
