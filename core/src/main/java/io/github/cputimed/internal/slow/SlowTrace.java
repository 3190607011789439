package io.github.cputimed.internal.slow;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What was seen of a slow call while it was still open. {@link SlowCallLog} guards the fields that are not private. */
public final class SlowTrace {
    private static final int MOST_STACKS = 3;

    private final List<SlowCall.Stack> stacks = new ArrayList<>();

    /** As it is listed, once it is. */
    @Nullable
    SlowCall listed;

    Instant listedAt = Instant.EPOCH;
    long number;
    boolean ended;
    boolean isLogged;

    /** Whether its timer had had no slow call for a while. */
    boolean isFirst;

    SlowCall call() {
        return Objects.requireNonNull(listed);
    }

    /** Each is taken at twice the age of the one before, at the earliest. */
    public synchronized boolean wantsAStack(long age) {
        return stacks.isEmpty()
                || (stacks.size() < MOST_STACKS
                        && age >= 2 * stacks.get(stacks.size() - 1).after());
    }

    public synchronized void addStack(long age, List<StackTraceElement> frames) {
        stacks.add(new SlowCall.Stack(age, frames));
    }

    public synchronized List<SlowCall.Stack> stacks() {
        return List.copyOf(stacks);
    }
}
