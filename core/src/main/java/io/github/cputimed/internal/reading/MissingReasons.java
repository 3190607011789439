package io.github.cputimed.internal.reading;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Why parts of a measurement are missing, as a few sentences for the user. */
public record MissingReasons(List<String> reasons) {
    private static final int MAX_REASONS = 4;

    /** Allocates only where the second has a reason that the first lacks. */
    static MissingReasons merge(@Nullable MissingReasons first, MissingReasons second) {
        if (first == null) {
            return second;
        }
        MissingReasons merged = first;
        for (int i = 0; i < second.reasons.size(); i++) {
            merged = with(merged, second.reasons.get(i));
        }
        return merged;
    }

    static MissingReasons with(@Nullable MissingReasons gaps, String reason) {
        if (gaps == null) {
            return new MissingReasons(List.of(reason));
        }
        if (gaps.reasons.contains(reason) || gaps.reasons.size() == MAX_REASONS) {
            return gaps;
        }
        List<String> more = new ArrayList<>(gaps.reasons);
        more.add(reason);
        return new MissingReasons(more);
    }
}
