package io.github.cputimed.autoconfigure.internal.auto.sql;

import java.util.Locale;
import java.util.regex.Pattern;

/** Tells by its normalised text whether a statement is meant to run many times in a row. */
final class Repetition {
    /** Fetches from a sequence, or from Hibernate's table in the stead of one. */
    private static final Pattern SEQUENCE = Pattern.compile(
            "(?i)^(SELECT|CALL|VALUES) \\(?(NEXT value FOR |nextval\\(|\\S+\\.nextval\\b)|^(SELECT|UPDATE \\S+ SET) (\\w+\\.)?next_val\\b");

    /** The tables of Spring Batch, Modulith, Session and Integration, and of Quartz, Flyway, Liquibase and ShedLock. */
    private static final Pattern OF_A_FRAMEWORK = Pattern.compile(
            "(?i)_(JOB_INSTANCE|JOB_EXECUTION|STEP_EXECUTION)(_PARAMS|_CONTEXT|_SEQ)?\\b|\\b(BATCH_JOB_SEQ|EVENT_PUBLICATION(_ARCHIVE)?"
                    + "|SPRING_SESSION(_ATTRIBUTES)?|INT_(MESSAGE(_GROUP)?|GROUP_TO_MESSAGE|CHANNEL_MESSAGE|LOCK|METADATA_STORE)"
                    + "|QRTZ_\\w+|flyway_schema_history|DATABASECHANGELOG(LOCK)?|shedlock)\\b");

    private static final Pattern LIMITED = Pattern.compile(" (LIMIT|FETCH (FIRST|NEXT)|TOP) \\(?\\?");
    private static final Pattern SKIPS = Pattern.compile(" OFFSET \\?| LIMIT \\?, \\?| SKIP LOCKED");
    private static final Pattern BEYOND = Pattern.compile("\\b(\\w++)[\"`\\])]{0,2} [<>]=? \\(?\\?");
    private static final Pattern ONE_ROW = Pattern.compile("(?i)\\b(limit|first|next|top)\\s*+\\(?1\\b");

    private Repetition() {}

    static boolean fetchesFromASequence(String text) {
        return SEQUENCE.matcher(text).find();
    }

    static boolean isBookkeeping(String name, String text) {
        return fetchesFromASequence(text) || OF_A_FRAMEWORK.matcher(name).find();
    }

    /** It skips so many rows, or goes on after the last key in its order. Looking up one row in that way is no paging. */
    static boolean readsAPage(String sql, String text) {
        if (!LIMITED.matcher(text).find()) {
            return false;
        }
        if (SKIPS.matcher(text).find()) {
            return true;
        }
        int order = text.lastIndexOf(" ORDER BY ");
        String keys = order < 0 ? "" : text.substring(order).toLowerCase(Locale.ROOT);
        return !ONE_ROW.matcher(sql).find()
                && BEYOND.matcher(text)
                        .results()
                        .anyMatch(key -> keys.contains(key.group(1).toLowerCase(Locale.ROOT)));
    }
}
