package io.github.cputimed.autoconfigure.internal.auto.sql;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds a statement's verb and its real tables, the changed one first, in tokens that have no values. */
final class SqlTables {
    private static final int MOST = 6;
    private static final int MOST_KEPT = 200;
    private static final Set<String> CHANGES = SqlWords.of("INSERT UPDATE DELETE MERGE REPLACE UPSERT");
    private static final Set<String> JOINS_QUERIES = SqlWords.of("UNION INTERSECT EXCEPT");

    private final Set<String> tables = new LinkedHashSet<>();
    /** By their names in lower case, as are the names that WITH defines. */
    private final Map<String, String> aliases = new HashMap<>();

    private final Set<String> defined = new HashSet<>();
    /** Within its own definition a name is still the table's, until a recursive part begins. */
    private @Nullable String beingDefined;

    private @Nullable String changed;
    private String verb = "";

    /** Takes in a word or sign that is no table. */
    void pass(SqlToken token, boolean isOutermost) {
        boolean isVerb = token.isOneOf(SqlWords.READABLE_VERBS) && !token.is("WITH");
        if (isVerb && isOutermost && verb.isEmpty()) {
            verb = token.text().toUpperCase(Locale.ROOT);
        }
        if (token.isOneOf(JOINS_QUERIES)) {
            endDefinition();
        }
    }

    void define(SqlToken name) {
        endDefinition();
        beingDefined = keyOf(name.text());
    }

    void endDefinition() {
        if (beingDefined != null && defined.size() < MOST_KEPT) {
            defined.add(beingDefined);
        }
        beingDefined = null;
    }

    void add(String table, @Nullable SqlToken alias) {
        if (defined.contains(keyOf(table)) || tables.size() == MOST_KEPT) {
            return;
        }
        tables.add(table);
        if (alias != null && aliases.size() < MOST_KEPT) {
            aliases.put(keyOf(alias.text()), table);
        }
        if (changed == null && CHANGES.contains(verb)) {
            changed = table;
        }
    }

    /** Empty where it has none outside brackets. */
    String verb() {
        return verb;
    }

    /** MySQL and SQL Server name the changed table by an alias that is declared later. */
    List<String> names() {
        String target = changed;
        return Stream.concat(
                        Stream.ofNullable(target).map(name -> aliases.getOrDefault(keyOf(name), name)),
                        tables.stream().filter(name -> !name.equals(target)))
                .distinct()
                .limit(MOST)
                .toList();
    }

    private static String keyOf(String name) {
        return name.replaceAll("[\"`\\[\\]]", "").toLowerCase(Locale.ROOT);
    }
}
