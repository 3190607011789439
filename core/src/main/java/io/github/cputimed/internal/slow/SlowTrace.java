package io.github.cputimed.internal.slow;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What was seen of a slow call while it was still open. {@link SlowCallLog} guards its last two fields. */
public final class SlowTrace {
    private static final int MOST_STACKS = 3;

    private final List<SlowCall.Stack> stacks = new ArrayList<>();

    /** As it is listed, once it is. */
    @Nullable
    SlowCall listed;

    boolean ended;

    /** Each is taken at twice the age of the one before, at the earliest. */
    public synchronized boolean wantsAStack(long age) {
        return stacks.isEmpty()
                || (stacks.size() < MOST_STACKS
                        && age >= 2 * stacks.get(stacks.size() - 1).after());
    }

    public synchronized void addStack(long age, List<StackTraceElement> frames) {
        stacks.add(new SlowCall.Stack(age, frames));
    }

    synchronized List<SlowCall.Stack> stacks() {
        return List.copyOf(stacks);
    }
}
