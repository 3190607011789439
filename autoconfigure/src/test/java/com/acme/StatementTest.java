package com.acme;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.autoconfigure.internal.sql.Statement;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StatementTest {
    private static final String SECRET = "zq7secret";

    /** Values and comments that are whole in some database, with %s for their content. */
    private static final List<String> HIDING_PLACES = List.of(
            "'%s'",
            "N'%s'",
            "E'%s'",
            "U&'%s'",
            "_utf8'%s'",
            "\"%s\"",
            "$$%s$$",
            "$t$%s$t$",
            "q'[%s]'",
            "nq'!%s!'",
            "1 /* %s */",
            "1 -- %s\n",
            "1 # %s\n",
            "1 // %s\n",
            "1 /* a /* b */ %s */",
            "ARRAY['%s']",
            "trim('x' from \"%s\")");

    /** What a value may hold besides, as each of those databases would write it. */
    private static final List<String> FILLERS =
            List.of(" ", "a", "--", "/*", "#", ";", ")", "(", " from ", "?", "\\\\", "é");

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
        select * from items where order_id = 7 | SELECT items | SELECT * FROM items WHERE order_id = ?
        select a from s.t x join u on x.i=u.i, v where n in (1, -2, 'c') for update | SELECT s.t u v | SELECT a FROM s.t x JOIN u ON x.i = u.i, v WHERE n IN (?) FOR UPDATE
        insert into t (a, b) values (1, null), (:a, $2); | INSERT t | INSERT INTO t(a, b) VALUES (?, ?)
        UPDATE "T" SET "A" = 1e-3 WHERE "T"."B" is not null | UPDATE "T" | UPDATE "T" SET "A" = ? WHERE "T"."B" IS NOT NULL
        delete from [my table] where a like ? escape '\\' | DELETE [my table] | DELETE FROM [my table] WHERE a LIKE ? ESCAPE ?
        with r as (select 1 from t) select extract(year from d) from r | SELECT t r | WITH r AS (SELECT ? FROM t) SELECT extract(year FROM d) FROM r
        {call close_day(?)} | CALL close_day | {CALL close_day(?)}
        select 'unclosed from t | SELECT |
        select 'a\\' , 'b' | SELECT |
        create user ann identified by hunter2 | CREATE |
        hunter2 | SQL |
        """)
    void aStatementHasItsVerbItsTablesAndItsTextWithoutValues(String sql, String name, String text) {
        assertThat(Statement.of(sql))
                .extracting(Statement::name, Statement::text)
                .containsExactly(name, text);
    }

    @Test
    void spellingsThatDifferOnlyInValuesCommentsCaseSpacingOrLengthsAreOne() {
        assertThat(Stream.of(
                                "select * from items where id in (1) and a = 'x'",
                                "SELECT *\nFROM Items /* why */ WHERE id IN(?,?,?) AND a=E'y\\'' -- so")
                        .map(sql -> Statement.of(sql).digest())
                        .distinct())
                .hasSize(1);
        assertThat(Statement.ofBatch(List.of("insert into t values (1)", "insert into t values (2), (3)")))
                .isEqualTo(Statement.of("insert into t values (?)"));
        assertThat(Statement.of("select a from t").digest())
                .isNotEqualTo(Statement.of("select b from t").digest());
    }

    @Test
    void noPlantedSecretShows() {
        Random random = new Random(22);
        int readable = 0;
        for (int i = 0; i < 20_000; i++) {
            Statement statement = Statement.of("select a from t where b = " + hidden(random) + " and c in ("
                    + hidden(random) + ", " + hidden(random) + ")");
            assertThat(statement.toString().toLowerCase(Locale.ROOT)).doesNotContain(SECRET);
            readable += statement.text() == null ? 0 : 1;
        }
        assertThat(readable).as("giving up on all would hide everything too").isGreaterThan(5_000);
    }

    @Test
    void noTextBreaksTheScanner() {
        Random random = new Random(23);
        String[] pieces =
                "' \" ` \\ $ $$ $a$ [ ] ( ) , ; . - -- /* */ # : ? q' E U& 1 1e in values from into set select update escape array \n x"
                        .split(" ", -1);
        for (int i = 0; i < 100_000; i++) {
            String sql = random.ints(random.nextInt(12), 0, pieces.length)
                    .mapToObj(index -> pieces[index] + (random.nextBoolean() ? " " : ""))
                    .collect(Collectors.joining("", i % 2 == 0 ? "select " : "", ""));
            assertThat(Statement.of(sql).name()).as(sql).isNotBlank();
        }
    }

    @Test
    void aStatementOfAMegabyteIsNotKeptWhole() {
        assertThat(Statement.of("select 1 from t where a in (" + "12345, ".repeat(150_000) + "1)")
                        .text())
                .isEqualTo("SELECT ? FROM t WHERE a IN (?)");
        assertThat(Statement.of("select " + "(".repeat(250_000) + "a" + " + b".repeat(125_000) + ")".repeat(250_000))
                        .text())
                .hasSize(2_001);
    }

    private static String hidden(Random random) {
        String place = HIDING_PLACES.get(random.nextInt(HIDING_PLACES.size()));
        String quote =
                !place.endsWith("s'") ? "" : List.of("", "''", "\\'", "\n").get(random.nextInt(4));
        return place.formatted(FILLERS.get(random.nextInt(FILLERS.size()))
                + quote
                + SECRET
                + FILLERS.get(random.nextInt(FILLERS.size())));
    }
}
