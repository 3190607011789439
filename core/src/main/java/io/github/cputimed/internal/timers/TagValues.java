package io.github.cputimed.internal.timers;

import io.github.cputimed.internal.limits.Limits;
import io.github.cputimed.internal.text.Text;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The declared tag keys, and the values that each has been allowed. */
public final class TagValues {

    private final List<String> keys;
    private final List<Set<String>> admitted;
    private final List<String> unset;
    private final Limits limits;

    public TagValues(List<String> keys, Limits limits) {
        this.keys = List.copyOf(keys);
        this.admitted = keys.stream()
                .<Set<String>>map(key -> ConcurrentHashMap.newKeySet())
                .toList();
        this.unset = Collections.nCopies(keys.size(), TimerId.NONE);
        this.limits = limits;
    }

    public List<String> keys() {
        return keys;
    }

    /** {@code none} for every key. */
    public List<String> unset() {
        return unset;
    }

    /** The label for a value of the key at this index: its text, {@code none} or {@code other}. */
    public String admit(int key, @Nullable Object value) {
        String text;
        try {
            text = value == null ? null : value.toString();
        } catch (Throwable applicationsOwn) {
            return TimerId.OTHER;
        }
        String label = text == null ? "" : Text.label(text, limits.tagLength);
        if (label.isBlank() || label.equals(TimerId.NONE)) {
            return TimerId.NONE;
        }
        if (limits.tagValues.admit(admitted.get(key), label)) {
            return label;
        }
        limits.tagValues.fold();
        return TimerId.OTHER;
    }
}
