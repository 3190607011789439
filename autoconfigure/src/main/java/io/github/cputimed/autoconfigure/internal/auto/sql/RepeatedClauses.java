package io.github.cputimed.autoconfigure.internal.auto.sql;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Drops a clause that has a value and is just like the one before it, as a loop in a template writes them. */
final class RepeatedClauses {
    private static final Set<String> BEGIN_A_CLAUSE = SqlWords.of("WHEN OR AND UNION INTO ;");

    private RepeatedClauses() {}

    /** Clauses with loops of their own are alike only once those are gone, so it takes a second pass. */
    static List<SqlToken> dropFrom(List<SqlToken> tokens) {
        return pass(pass(tokens));
    }

    private static List<SqlToken> pass(List<SqlToken> tokens) {
        List<SqlToken> kept = new ArrayList<>();
        // For each depth of brackets that has any, where each kind of clause last began.
        Map<Integer, Map<String, Integer>> starts = new HashMap<>();
        int depth = 0;
        int lastValue = -1;
        for (int at = 0; at < tokens.size(); ) {
            SqlToken token = tokens.get(at);
            if (token.isOneOf(BEGIN_A_CLAUSE)) {
                Map<String, Integer> here = starts.computeIfAbsent(depth, any -> new HashMap<>());
                String kind = token.text().toUpperCase(Locale.ROOT);
                Integer start = here.get(kind);
                if (start != null && lastValue > start && repeats(kept.subList(start, kept.size()), tokens, at)) {
                    at += kept.size() - start;
                    continue;
                }
                here.put(kind, kept.size());
            } else if (token.is("(")) {
                depth++;
            } else if (token.is(")")) {
                starts.remove(depth--);
            }
            lastValue = token.type() == SqlToken.Type.VALUE ? kept.size() : lastValue;
            kept.add(token);
            at++;
        }
        return kept;
    }

    private static boolean repeats(List<SqlToken> clause, List<SqlToken> tokens, int at) {
        int end = at + clause.size();
        return end <= tokens.size()
                && (end == tokens.size()
                        || tokens.get(end).isOneOf(SqlWords.KEYWORDS)
                        || tokens.get(end).is(")")
                        || tokens.get(end).is(";"))
                && clause.equals(tokens.subList(at, end));
    }
}
