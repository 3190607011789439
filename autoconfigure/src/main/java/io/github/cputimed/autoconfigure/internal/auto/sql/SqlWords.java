package io.github.cputimed.autoconfigure.internal.auto.sql;

import java.util.Set;

/** The words of SQL that reading a statement depends on. */
final class SqlWords {
    /** In other statements a bare word can be a value, such as a password. */
    static final Set<String> READABLE_VERBS =
            of("SELECT INSERT UPDATE DELETE MERGE REPLACE UPSERT WITH CALL VALUES TRUNCATE");

    static final Set<String> OTHER_VERBS =
            of("CREATE ALTER DROP GRANT REVOKE SET SHOW USE EXEC EXECUTE BEGIN DECLARE DO COMMIT ROLLBACK"
                    + " SAVEPOINT RELEASE LOCK EXPLAIN ANALYZE VACUUM COPY COMMENT REFRESH NOTIFY LISTEN");

    static final Set<String> KEYWORDS =
            of("SELECT INSERT UPDATE DELETE MERGE REPLACE UPSERT WITH RECURSIVE CALL VALUES TRUNCATE TABLE FROM"
                    + " INTO JOIN INNER OUTER LEFT RIGHT FULL CROSS NATURAL LATERAL ON USING WHERE GROUP ORDER BY HAVING LIMIT OFFSET FETCH"
                    + " FIRST NEXT ROWS ONLY TOP FOR SET AS AND OR NOT IN IS NULL LIKE ILIKE ESCAPE BETWEEN EXISTS DISTINCT ALL ANY UNION"
                    + " INTERSECT EXCEPT CASE WHEN THEN ELSE END ASC DESC RETURNING CONFLICT DO NOTHING DEFAULT MATCHED OVER PARTITION WINDOW"
                    + " ARRAY INTERVAL NOWAIT SKIP LOCKED OUTFILE DUMPFILE");

    private SqlWords() {}

    static Set<String> of(String words) {
        return Set.of(words.split(" ", -1));
    }
}
