package io.github.cputimed.autoconfigure.internal.auto.sql;

import io.github.cputimed.internal.slow.RepeatedStatements;
import io.github.cputimed.internal.text.Text;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A statement without its values.
 *
 * @param name its verb and its tables
 * @param digest the same for all its spellings, in every JVM
 * @param text null where it cannot be shown with certainty
 * @param spelling differs between statements of one digest that may be different, and is negative for one that is meant to repeat
 */
public record Statement(
        String name, String digest, @Nullable String text, int spelling) {
    private static final Pattern SEQUENCE =
            Pattern.compile("(?i)\\b(?:next\\s+value\\s+for\\s+|nextval\\s*\\(\\s*'?)([\\w.\"`\\[\\]]{1,128})");

    private static final int LONGEST_TEXT = 2_000;
    private static final int DIGEST_BYTES = 6;
    private static final Pattern FIRST_WORD = Pattern.compile("[\\s({]*+(\\p{Alpha}{2,9})\\b");
    private static final Set<String> NO_SPACE_BEFORE = SqlWords.of(", ) ] [ . ; :: }");
    private static final Set<String> NO_SPACE_AFTER = SqlWords.of("( [ . :: {");

    public static Statement of(String sql, Dialect dialect) {
        List<SqlToken> scanned = SqlScanner.scan(sql, dialect);
        String verb = scanned == null
                ? firstWordOf(sql)
                : scanned.stream()
                        .filter(token -> token.type() == SqlToken.Type.WORD)
                        .findFirst()
                        .map(word -> word.text().toUpperCase(Locale.ROOT))
                        .orElse("");
        SqlNormaliser normal =
                scanned != null && SqlWords.READABLE_VERBS.contains(verb) ? SqlNormaliser.of(scanned) : null;
        if (normal == null) {
            boolean isVerb = SqlWords.READABLE_VERBS.contains(verb) || SqlWords.OTHER_VERBS.contains(verb);
            return new Statement(isVerb ? verb : "SQL", "unreadable", null, RepeatedStatements.ON_PURPOSE);
        }
        String text = write(RepeatedClauses.dropFrom(normal.tokens));
        List<String> tables = normal.tables.names();
        Matcher sequence = SEQUENCE.matcher(sql);
        if (tables.isEmpty()
                && Repetition.fetchesFromASequence(text)
                && Stream.of("--", "/*", "#", "//").noneMatch(sql::contains)
                && sequence.find()) {
            tables = List.of(sequence.group(1));
        }
        String name = (normal.tables.verb().isEmpty() ? verb : normal.tables.verb()) + " " + String.join(" ", tables);
        int spelling = Repetition.isBookkeeping(name, text)
                ? RepeatedStatements.ON_PURPOSE
                : Repetition.readsAPage(sql, text) ? RepeatedStatements.A_PAGE : normal.hiddenNames & Integer.MAX_VALUE;
        // Grafana cannot put a double quote into a query.
        return new Statement(name.replaceAll("[\"`]", "").strip(), digestOf(text), shorten(text), spelling);
    }

    /** Statements that are all alike are that one. */
    public static Statement ofBatch(List<String> batch, Dialect dialect) {
        Map<String, Statement> different = new TreeMap<>();
        batch.stream().map(sql -> of(sql, dialect)).forEach(each -> different.putIfAbsent(each.digest, each));
        if (different.size() == 1) {
            return different.values().iterator().next();
        }
        String text = different.values().stream()
                .map(each -> each.text == null ? each.name : each.text)
                .collect(Collectors.joining("; "));
        return new Statement(
                "BATCH", digestOf(String.join(" ", different.keySet())), shorten(text), RepeatedStatements.ON_PURPOSE);
    }

    private static String firstWordOf(String sql) {
        Matcher word = FIRST_WORD.matcher(sql);
        return word.lookingAt() ? word.group(1).toUpperCase(Locale.ROOT) : "";
    }

    private static String write(List<SqlToken> tokens) {
        StringBuilder text = new StringBuilder();
        SqlToken before = null;
        for (SqlToken token : tokens) {
            boolean isACall = before != null && before.isName() && token.is("(");
            if (before != null && !isACall && !before.isOneOf(NO_SPACE_AFTER) && !token.isOneOf(NO_SPACE_BEFORE)) {
                text.append(' ');
            }
            text.append(token.isOneOf(SqlWords.KEYWORDS) ? token.text().toUpperCase(Locale.ROOT) : token.text());
            before = token;
        }
        return text.toString();
    }

    private static String shorten(String text) {
        return Text.label(text, LONGEST_TEXT) + (text.length() > LONGEST_TEXT ? "…" : "");
    }

    private static String digestOf(String text) {
        try {
            byte[] digest = MessageDigest.getInstance("SHA-256")
                    .digest(text.toLowerCase(Locale.ROOT).getBytes(StandardCharsets.UTF_8));
            return HexFormat.of().formatHex(digest, 0, DIGEST_BYTES);
        } catch (NoSuchAlgorithmException everyJvmHasIt) {
            throw new IllegalStateException(everyJvmHasIt);
        }
    }
}
