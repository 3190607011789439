package io.github.cputimed.internal.ledger;

/** How a stretch of a thread's time relates to the span that it works for. */
public enum Work {

    /** A task that the call handed to an executor. What it does after the call has ended is still the call's. */
    TASK,

    /** Code that ends by completing the call. What it does after that, it does for whoever was waiting. */
    COMPLETION,

    /** As {@link #TASK}, but begun from a propagated context, and so undone where code runs with another. */
    RESTORED
}
