package io.github.cputimed.internal.reading;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.testing.Burn;
import io.github.cputimed.testing.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

@EnabledOnOs(OS.LINUX)
class SchedulerFilesTest {
    private final SchedulerFiles files = new SchedulerFiles();
    private final long openBefore = openFiles();

    @AfterEach
    void close() {
        files.close();
    }

    @Test
    void aFileThatStaysOpenGivesFreshFiguresAlsoToAnInterruptedThread() {
        long before = files.read().switches();
        sleepOften();
        Thread.currentThread().interrupt();
        long after = files.read().switches();

        assertThat(Thread.interrupted()).isTrue();
        assertThat(after - before).isGreaterThanOrEqualTo(50);
        assertThat(openFiles() - openBefore).isEqualTo(1);
    }

    @Test
    void threadsThatShareASlotEachGetTheirOwnFigures() {
        sleepOften();
        for (int i = 0; i < 2 * SchedulerFiles.MOST_OPEN; i++) {
            long ours = files.read().switches();
            SchedulerFiles.Figures theirs = CompletableFuture.supplyAsync(files::read, task -> new Thread(task).start())
                    .join();

            assertThat(theirs.switches()).isPositive().isLessThan(ours);
        }
    }

    @Test
    void howeverManyThreadsReadFewFilesStayOpenAndNoneAfterARelease() {
        Threads.inParallel(4 * SchedulerFiles.MOST_OPEN, thread -> {
            for (int i = 0; i < 20; i++) {
                assertThat(files.read().switches()).isPositive();
            }
        });
        assertThat(openFiles() - openBefore).isBetween(1L, (long) SchedulerFiles.MOST_OPEN);

        files.release();
        assertThat(openFiles()).isEqualTo(openBefore);
    }

    @Test
    void aReadingAfterTheEndLeavesNothingOpen() {
        files.close();

        assertThat(files.read().switches()).isPositive();
        assertThat(openFiles()).isEqualTo(openBefore);
    }

    private static void sleepOften() {
        for (int i = 0; i < 50; i++) {
            Burn.sleepMillis(1);
        }
    }

    private static long openFiles() {
        try (Stream<Path> descriptors = Files.list(Path.of("/proc/self/fd"))) {
            return descriptors.filter(SchedulerFilesTest::isSchedulers).count();
        } catch (IOException failure) {
            throw new AssertionError(failure);
        }
    }

    private static boolean isSchedulers(Path descriptor) {
        try {
            return Files.readSymbolicLink(descriptor).toString().contains("schedstat");
        } catch (IOException closedMeanwhile) {
            return false;
        }
    }
}
