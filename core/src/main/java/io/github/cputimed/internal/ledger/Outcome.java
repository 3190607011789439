package io.github.cputimed.internal.ledger;

import org.jspecify.annotations.Nullable;

/** How a call ended, as the {@code exception} tag says it. */
public final class Outcome {

    public static final Outcome SUCCESS = new Outcome(TimerId.NONE);
    public static final Outcome CANCELLED = new Outcome("cancelled");

    final String tag;

    private Outcome(String tag) {
        this.tag = tag;
    }

    public static Outcome of(@Nullable Throwable failure) {
        if (failure == null) {
            return SUCCESS;
        }
        Class<?> type = failure.getClass();
        return new Outcome((type.isAnonymousClass() ? type.getSuperclass() : type).getSimpleName());
    }

    boolean isFailure() {
        return this != SUCCESS && this != CANCELLED;
    }
}
