package io.github.cputimed.internal.tracking;

import io.github.cputimed.internal.calls.Call;

/** Lets a call go on after its method has returned, for as long as its result is at work. */
public interface AsyncCompletion {
    /** Whether the call is to stay open for this result. */
    boolean outlivesItsMethod(Object result);

    /** Arranges for the call's end, and returns what the caller is to get. */
    Object follow(Call call, Object result);
}
