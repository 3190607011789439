package io.github.cputimed.autoconfigure.internal.process.threads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import org.junit.jupiter.api.Test;

class LocksTest {
    private static final class SyncState {
        boolean done;
    }

    @Test
    void aThreadInObjectWaitWaitsForNoLockUntilItIsNotified() throws InterruptedException {
        SyncState monitor = new SyncState();
        Thread waiter = new Thread(() -> {
            synchronized (monitor) {
                try {
                    while (!monitor.done) {
                        monitor.wait();
                    }
                } catch (InterruptedException unexpected) {
                    throw new IllegalStateException(unexpected);
                }
            }
        });
        waiter.start();
        await().until(() -> waiter.getState() == Thread.State.WAITING);

        synchronized (monitor) {
            Locks.Wait before = new Locks().of(waiter);
            monitor.done = true;
            monitor.notifyAll();

            assertThat(before).isNull();
            await().until(() -> new Locks().of(waiter) != null);
        }
        waiter.join();
    }
}
