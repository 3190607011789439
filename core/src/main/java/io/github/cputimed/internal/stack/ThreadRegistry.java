package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.timers.TimerId;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The threads that have a stack, for another thread to look at. It grows to a limit, and misses those that find no room then. */
public final class ThreadRegistry {
    private static final int SMALLEST = 512;
    private static final int TABLES = 4;
    private static final int GROWTH = 6;
    private static final int TRIES = 16;

    /** Each is larger than the one before, and is made when that has no room. */
    private final AtomicReferenceArray<@Nullable AtomicReferenceArray<@Nullable WeakReference<CallStack>>> tables =
            new AtomicReferenceArray<>(TABLES);

    private long lookedAt = System.nanoTime();

    /** Returns whether it found room. */
    boolean add(WeakReference<CallStack> stack) {
        for (int i = 0, size = SMALLEST; i < TABLES; i++, size *= GROWTH) {
            if (tables.get(i) == null) {
                tables.compareAndSet(i, null, new AtomicReferenceArray<>(size));
            }
            if (add(stack, Objects.requireNonNull(tables.get(i)))) {
                return true;
            }
        }
        return false;
    }

    private static boolean add(
            WeakReference<CallStack> stack, AtomicReferenceArray<@Nullable WeakReference<CallStack>> slots) {
        for (int i = 0; i < TRIES; i++) {
            int slot = (int) ((Thread.currentThread().getId() + 257L * i) % slots.length());
            WeakReference<CallStack> held = slots.get(slot);
            CallStack other = held == null ? null : held.get();
            boolean isFree = other == null || other.thread == Thread.currentThread() || !other.thread.isAlive();
            if (isFree && slots.compareAndSet(slot, held, stack)) {
                return true;
            }
        }
        return false;
    }

    /** Notes what each thread with an open call is parked on. */
    public void lookAtWaits() {
        long now = System.nanoTime();
        long since = now - lookedAt;
        lookedAt = now;
        forEachBusy(stack -> stack.clock.look(stack.thread, since));
    }

    /**
     * The threads that have a call open to a timer of this name. Each can be asked for the methods of its open calls, and
     * answers with none unless that call is its innermost.
     */
    public Map<Thread, Supplier<Set<String>>> having(String name) {
        Map<Thread, Supplier<Set<String>>> found = new HashMap<>();
        forEachBusy(stack -> {
            if (openTimers(stack).stream().anyMatch(timer -> timer.name().equals(name))) {
                found.put(stack.thread, () -> {
                    List<TimerId> open = openTimers(stack);
                    return open.isEmpty() || !open.get(open.size() - 1).name().equals(name)
                            ? Set.of()
                            : open.stream().map(TimerId::method).collect(Collectors.toSet());
                });
            }
        });
        return found;
    }

    void forEachBusy(Consumer<CallStack> visitor) {
        forEach(stack -> {
            if (stack.depth() > 0) {
                visitor.accept(stack);
            }
        });
    }

    void forEach(Consumer<CallStack> visitor) {
        for (int table = 0; table < TABLES; table++) {
            AtomicReferenceArray<@Nullable WeakReference<CallStack>> slots = tables.get(table);
            for (int i = 0; slots != null && i < slots.length(); i++) {
                WeakReference<CallStack> held = slots.get(i);
                CallStack stack = held == null ? null : held.get();
                if (stack != null) {
                    visitor.accept(stack);
                } else if (held != null) {
                    slots.compareAndSet(i, held, null);
                }
            }
        }
    }

    /** Innermost last. */
    private static List<TimerId> openTimers(CallStack stack) {
        List<TimerId> open = new ArrayList<>();
        for (Frame frame : stack.peekAtFrames()) {
            if (frame != null && !frame.left && !SectionFrame.isPaused(frame)) {
                open.add(Objects.requireNonNullElse(frame.timer(), TimerId.ofSection(TimerId.NONE)));
            }
        }
        return open;
    }
}
