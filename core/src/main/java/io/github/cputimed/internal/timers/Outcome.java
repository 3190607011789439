package io.github.cputimed.internal.timers;

import io.github.cputimed.internal.text.Text;
import org.jspecify.annotations.Nullable;

/** How a call ended, as the {@code exception} tag says it. */
public final class Outcome {

    public static final Outcome SUCCESS = new Outcome(TimerId.NONE);
    public static final Outcome CANCELLED = new Outcome("cancelled");

    public static final Outcome UNNAMED = new Outcome(TimerId.OTHER);

    public final String tag;

    private Outcome(String tag) {
        this.tag = tag;
    }

    /** Naming a class takes heap and its enclosing class. Without either, the failure is counted as {@code other}. */
    public static Outcome of(@Nullable Throwable failure) {
        if (failure == null) {
            return SUCCESS;
        }
        try {
            Class<?> type = failure.getClass();
            return new Outcome((type.isAnonymousClass() ? type.getSuperclass() : type).getSimpleName());
        } catch (VirtualMachineError | LinkageError unnamed) {
            return UNNAMED;
        }
    }

    /** For a failure that a library gives as a status. */
    public static Outcome failedWith(String status) {
        return new Outcome(Text.label(status, 64));
    }

    public String tag() {
        return tag;
    }

    public boolean isFailure() {
        return this != SUCCESS && this != CANCELLED;
    }
}
