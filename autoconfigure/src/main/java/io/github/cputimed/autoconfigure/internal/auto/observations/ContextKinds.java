package io.github.cputimed.autoconfigure.internal.auto.observations;

import io.micrometer.observation.Observation;
import java.util.Arrays;

/** Remembers the kind of each class of context. Every request asks several times, and a short array is cheaper than a table. */
final class ContextKinds {
    private static final int MOST = 64;

    /** Each class is followed by its kind. Of two threads that race on it, one adds its class the next time. */
    private volatile Object[] known = {};

    ContextKind of(Observation.Context context) {
        Class<?> type = context.getClass();
        Object[] pairs = known;
        for (int i = 0; i < pairs.length; i += 2) {
            if (pairs[i] == type) {
                return (ContextKind) pairs[i + 1];
            }
        }
        ContextKind kind = ContextKind.of(type);
        if (pairs.length < 2 * MOST) {
            Object[] more = Arrays.copyOf(pairs, pairs.length + 2);
            more[pairs.length] = type;
            more[pairs.length + 1] = kind;
            known = more;
        }
        return kind;
    }
}
