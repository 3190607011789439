package io.github.cputimed.internal.reading;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Reads Linux's scheduler figures for the calling thread. Opening a thread's file costs several times as much as reading it,
 * so a few stay open until the next {@link #release}. They are no channels, which an interrupt would close.
 */
final class SchedulerFiles {
    static final int MOST_OPEN = 64;

    private static final String PATH = "/proc/thread-self/schedstat";

    /** Whoever takes a file out of its slot owns it, so none is closed while it is read. */
    private final AtomicReferenceArray<@Nullable Open> slots = new AtomicReferenceArray<>(MOST_OPEN);

    private volatile boolean closed;

    /** Nanoseconds in the run queue, and the number of turns on a processor. */
    record Figures(long runQueue, long switches) {
        static final Figures NONE = new Figures(WaitCounters.UNKNOWN, WaitCounters.UNKNOWN);
    }

    private static final class Open {
        final long thread;
        final byte[] text = new byte[64];
        final RandomAccessFile file;

        Open(long thread) throws IOException {
            this.thread = thread;
            file = new RandomAccessFile(PATH, "r");
        }
    }

    /** For platform threads only: a virtual thread would get its carrier's file. */
    Figures read() {
        long thread = Thread.currentThread().getId();
        int slot = (int) (thread & (MOST_OPEN - 1));
        Open open = slots.getAndSet(slot, null);
        try {
            if (open == null || open.thread != thread) {
                close(open);
                open = new Open(thread);
            } else {
                open.file.seek(0);
            }
            Figures figures = parse(open.text, open.file.read(open.text));
            open = slots.getAndSet(slot, open);
            if (closed) {
                release();
            }
            return figures;
        } catch (IOException | SecurityException unreadable) {
            return Figures.NONE;
        } finally {
            close(open);
        }
    }

    void release() {
        for (int slot = 0; slot < MOST_OPEN; slot++) {
            close(slots.getAndSet(slot, null));
        }
    }

    /** Later readings still work, but keep nothing open. */
    void close() {
        closed = true;
        release();
    }

    private static Figures parse(byte[] text, int length) {
        long[] numbers = new long[3];
        for (int i = 0, field = 0; i < length && field < numbers.length; i++) {
            if (text[i] >= '0') {
                numbers[field] = 10 * numbers[field] + text[i] - '0';
            } else {
                field++;
            }
        }
        // A kernel that keeps no such figures gives zeros.
        return numbers[2] > 0 ? new Figures(numbers[1], numbers[2]) : Figures.NONE;
    }

    private static void close(@Nullable Open open) {
        try {
            if (open != null) {
                open.file.close();
            }
        } catch (IOException ignored) {
            // Nothing was written, and Linux frees the descriptor all the same.
        }
    }
}
