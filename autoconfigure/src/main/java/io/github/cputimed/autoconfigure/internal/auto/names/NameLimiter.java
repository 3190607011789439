package io.github.cputimed.autoconfigure.internal.auto.names;

import io.github.cputimed.internal.limits.Limit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Admits names that data might vary. Nothing says which call site made a name, but one site's names are alike, so names that
 * are alike share an allowance, which is a part of the whole.
 */
public final class NameLimiter {
    /** In percent of the limit: names that differ in one word, that begin alike, and that have as many words. */
    private static final int ONE_WORD = 10;

    private static final int SAME_START = 20;
    private static final int SAME_LENGTH = 40;
    private static final int MOST_WORDS = 12;

    private final Limit limit;
    private final Set<List<Object>> admitted = ConcurrentHashMap.newKeySet();
    private final Map<List<Object>, Integer> used = new HashMap<>();

    public NameLimiter(Limit limit) {
        this.limit = limit;
    }

    public boolean isKnown(Object kind, String name) {
        return admitted.contains(List.of(kind, name));
    }

    /** Admits one of so many names of its kind. A refusal is counted as folded. */
    public boolean admit(Object kind, String name, int most) {
        return isKnown(kind, name) || add(kind, name, Map.of(List.of(kind), most));
    }

    /** Admits a name unless too many are like it. A refusal is counted as folded. */
    public boolean admit(Object kind, String name) {
        return isKnown(kind, name) || add(kind, name, allowancesOf(kind, name));
    }

    private Map<List<Object>, Integer> allowancesOf(Object kind, String name) {
        List<String> words = List.of(name.split("[/ ]+", MOST_WORDS));
        Map<List<Object>, Integer> allowances = new HashMap<>();
        for (int i = 0; i < words.size(); i++) {
            allowances.put(List.of(kind, words.subList(0, i), words.subList(i + 1, words.size())), part(ONE_WORD));
        }
        // An outgoing call's name begins with the protocol, the verb and the host.
        int start = Math.min(words.size(), name.startsWith("http ") ? 4 : 1);
        allowances.put(List.of(kind, words.size(), words.subList(0, start)), part(SAME_START));
        allowances.put(List.of(kind, words.size()), part(SAME_LENGTH));
        return allowances;
    }

    private int part(int percent) {
        return (int) Math.max(1, (long) limit.max() * percent / 100);
    }

    private boolean add(Object kind, String name, Map<List<Object>, Integer> allowances) {
        synchronized (this) {
            if (admitted.size() < limit.max()
                    && allowances.entrySet().stream()
                            .allMatch(each -> used.getOrDefault(each.getKey(), 0) < each.getValue())
                    && admitted.add(List.of(kind, name))) {
                allowances.keySet().forEach(group -> used.merge(group, 1, Integer::sum));
            }
        }
        boolean known = isKnown(kind, name);
        if (!known) {
            limit.fold();
        }
        return known;
    }
}
