package io.github.cputimed.autoconfigure.internal.async;

import io.github.cputimed.internal.ledger.Frame;
import io.github.cputimed.internal.ledger.Outcome;
import org.jspecify.annotations.Nullable;

/** Ends a call whose method has returned, or arranges for its end. */
public interface Ending {

    Ending ON_RETURN = (frame, result) -> {
        frame.exit(Outcome.SUCCESS);
        return result;
    };

    /** Returns what the caller is to get. */
    @Nullable
    Object returned(Frame frame, @Nullable Object result);
}
