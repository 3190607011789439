package io.github.cputimed.internal.guard;

import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Fills a concurrent map from a thread whose stack may be at its end. There {@code computeIfAbsent} can overflow while it clears its
 * reservation, and then refuses every key of that bin for good.
 */
public final class OverflowSafe {
    private OverflowSafe() {}

    /** The function runs under the map's monitor. */
    public static <K, V> V computeIfAbsent(Map<K, V> map, K key, Function<K, V> make) {
        return Objects.requireNonNull(computeUnlessRefused(map, key, make::apply));
    }

    /** The same for a function that may give null, and then nothing is added. */
    public static <K, V> @Nullable V computeUnlessRefused(Map<K, V> map, K key, Function<K, @Nullable V> make) {
        V known = map.get(key);
        if (known != null) {
            return known;
        }
        synchronized (map) {
            V value = map.containsKey(key) ? map.get(key) : make.apply(key);
            if (value != null) {
                map.put(key, value);
            }
            return value;
        }
    }
}
