package com.acme;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.autoconfigure.internal.auto.sql.Dialect;
import io.github.cputimed.autoconfigure.internal.auto.sql.Statement;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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
        UPDATE "T" SET "A" = 1e-3 WHERE "T"."B" is not null | UPDATE T | UPDATE "T" SET "A" = ? WHERE "T"."B" IS NOT NULL
        delete from [my table] where a like ? escape '\\' | DELETE [my table] | DELETE FROM [my table] WHERE a LIKE ? ESCAPE ?
        with r as (select 1 from t) select extract(year from d) from r | SELECT t | WITH r AS (SELECT ? FROM t) SELECT extract(year FROM d) FROM r
        {call close_day(?)} | CALL close_day | {CALL close_day(?)}
        select 'unclosed from t | SELECT |
        select 'a\\' , 'b' | SELECT |
        create user ann identified by hunter2 | CREATE |
        hunter2 | SQL |
        """)
    void aStatementHasItsVerbItsTablesAndItsTextWithoutValues(String sql, String name, String text) {
        assertThat(read(sql)).extracting(Statement::name, Statement::text).containsExactly(name, text);
    }

    @Test
    void spellingsThatDifferOnlyInValuesCommentsCaseSpacingOrLengthsAreOne() {
        assertThat(Stream.of(
                                "select * from items where id in (1) and a = 'x'",
                                "SELECT *\nFROM Items /* why */ WHERE id IN(?,?,?) AND a=E'y\\'' -- so")
                        .map(sql -> read(sql).digest())
                        .distinct())
                .hasSize(1);
        assertThat(Statement.ofBatch(List.of("insert into t values (1)", "insert into t values (2), (3)"), Dialect.ANY))
                .isEqualTo(read("insert into t values (?)"));
        assertThat(read("select a from t").digest())
                .isNotEqualTo(read("select b from t").digest());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
update ignore t1 set n = 1 | UPDATE t1
update low_priority ignore t1 set n = 1 | UPDATE t1
update top (5) t1 set n = 1 | UPDATE t1
update ignore set n = 1 | UPDATE ignore
insert ignore into t1 select a from t2 on duplicate key update a = 1, b = 2 | INSERT t1 t2
delete t1 where a = 1 | DELETE t1
delete b from t1 a join t2 b on a.id = b.id | DELETE t2 t1
update i1_0 set n = ? from items i1_0 where i1_0.id = ? | UPDATE items
select * from (t1) | SELECT t1
select * from t1 left join ((t2 join t3 using (a, b)), t4) on t1.id = t2.id | SELECT t1 t2 t3 t4
select * from (with a as (select 1 from t1), b as (select 2) select * from a, b) x | SELECT t1
with a as (select id from t2) update t1 set n = 1 where id in (select id from a) | UPDATE t1 t2
with users as (select * from users) select * from users | SELECT users
with recursive r(n) as (select n from t1 union all select n from r) select * from r | SELECT t1
select id from final table (insert into t1(id) values (3)) | SELECT t1
select * from "PUBLIC"."USERS" | SELECT PUBLIC.USERS
            select * from `shop`.`users` | SELECT shop.users
select * from unnest(?) u join t1 on t1.a = u, pg_catalog.generate_series(1, 2) | SELECT t1
select * from t1 (nolock) | SELECT t1
delete from t1 using t2, t3 where t1.id = t2.id | DELETE t1 t2 t3
merge into t1 using t2 on t1.id = t2.id when matched then update set n = 1 | MERGE t1 t2
merge into t1 using (select id from t2) s on t1.id = s.id when matched then delete | MERGE t1 t2
delete from t1 where a = convert(b using utf8) | DELETE t1
select next value for item_seq | SELECT item_seq
select nextval('item_seq') | SELECT item_seq
""")
    void theNameHasTheRealTablesWithTheChangedOneFirst(String sql, String name) {
        assertThat(read(sql).name()).isEqualTo(name);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "?",
                "-#",
                "cast(? as uuid)",
                "cast(? as varchar(#))",
                "?::int",
                "date '2026-01-0#'",
                "lower(?)",
                "@P#",
                "@id#",
                "(?, lower(?))",
                "row(#, ?)"
            })
    void aListOfLikeItemsIsOneStatementAtAnyLength(String item) {
        assertThat(IntStream.rangeClosed(1, 4)
                        .mapToObj(length -> IntStream.range(0, length)
                                .mapToObj(i -> item.replace("#", "" + i))
                                .collect(Collectors.joining(
                                        ", ", "select a from t where b in (", ") and c = @P" + length)))
                        .map(sql -> read(sql).text())
                        .distinct())
                .singleElement()
                .asString()
                .startsWith("SELECT a FROM t WHERE b IN (")
                .endsWith(") AND c = ?");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "->>", "->", "@>", "<@", "<=>", "<->", "&&", "!~*", "<<", ">>", "@@", "?|", "??&", "-|-", "||", "<>",
                "*", "-"
            })
    void anOperatorStaysAsItWasWritten(String operator) {
        for (String space : List.of("", " ")) {
            assertThat(read("select a" + space + operator + space + "'x' from t where b=-1")
                            .text())
                    .isEqualTo("SELECT a " + operator + " ? FROM t WHERE b = ?");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "select emp# from salaries",
                "select data #- '{a}' from t where b",
                "select * from t, #tmp where b",
                "select a--1 from t",
                "select a # b from t",
                "select /*! 'a */ secret' */ 1"
            })
    void whatMayOrMayNotBeACommentLeavesOnlyTheVerb(String sql) {
        assertThat(read(sql)).extracting(Statement::name, Statement::text).containsExactly("SELECT", null);
    }

    @Test
    void aBareArgumentOfAProcedureIsAValue() {
        assertThat(read("{call dbo.login(bob, [secret], @key = secret, now(), @result output)}")
                        .text())
                .isEqualTo("{CALL dbo.login(?, ?, @key = ?, now(), @result output)}");
        assertThat(read("{call dbo.login bob, secret}").text()).isEqualTo("{CALL dbo.login ?, ?}");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "select next value for s",
                "select nextval('s')",
                "select s.nextval from dual",
                "values next value for s",
                "select next_val as id_val from s for update",
                "update s set next_val= ? where next_val=?",
                "UPDATE BATCH_STEP_EXECUTION set VERSION = ?",
                "insert into event_publication (id) values (?)",
                "select * from QRTZ_TRIGGERS where a = ?",
                "select a from t order by a limit ? offset ?",
                "select a from t offset ? rows fetch first ? rows only",
                "select a from t limit 200, 100",
                "select a from t where ((t.id > ?)) order by t.id asc limit 100",
                "select a from t where (a, id) > (?, ?) order by a, id fetch first 50 rows only",
                "select a from t limit 10 for update skip locked"
            })
    void bookkeepingAndPagingRepeatOnPurpose(String sql) {
        assertThat(read(sql).spelling()).isNegative();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "select a from items where id = ?",
                "select a from items where owner = ? order by a limit 5",
                "select a from items where owner = ? and price > ? order by a limit 5",
                "select a from prices where item = ? and day < ? order by day desc limit 1",
                "select event_publication from items where id = ?"
            })
    void aLookUpCanBeARepeat(String sql) {
        assertThat(read(sql).spelling()).isZero();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
        ~update t set n = case id ~ | when ? then # | ~ ~ | ~ end~
        ~delete from t where ~ | (id = # and n in (1, 2)) | ~ or ~ | ~~
        ~delete from t where a = 1 and (~ | id = # and n = ? | ~ or ~ | ) and b = 2
        ~select a from t where ~ | id <> # | ~ and ~ | ~ order by a~
        ~~ | update t set n = # where id = ? or id = 0 | ; | ;
        ~insert into t ~ | select #, ? from dual | ~ union all ~ | ~~
        ~insert all ~ | into t values (#, ?) | ~ ~ | ~ select 1 from dual~
        """)
    void aLoopOfClausesIsOneStatementAtAnyLengthFromTwo(String before, String item, String between, String after) {
        assertThat(IntStream.rangeClosed(2, 6)
                        .mapToObj(length -> IntStream.range(0, length)
                                .mapToObj(i -> item.replace("#", "" + i))
                                .collect(Collectors.joining(between, before, after)))
                        .map(sql -> read(sql).text())
                        .distinct())
                .singleElement()
                .isNotNull();
    }

    @Test
    void clausesThatOnlyBeginAlikeStay() {
        assertThat(read("select a from t where b or c = 1 or c = 2 + d").text()).endsWith("OR c = ? OR c = ? + d");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
        PostgreSQL | select doc #>> '{a}', doc#>'{b}', doc #- '{c}', a # b from t | SELECT doc #>> ?, doc #> ?, doc #- ?, a # b FROM t
        PostgreSQL | select 'a\\', E'b\\'' /* c /* d */ e */ from t --f | SELECT ?, ? FROM t
        MySQL | select 'a\\'b', a--1 /* c /* d */ from t #e | SELECT ?, a - ? FROM t
        H2 | select emp#, 'a\\' from t //b | SELECT emp#, ? FROM t
        Oracle | select emp# from t --b | SELECT emp# FROM t
        Microsoft SQL Server | select a from #tmp --b | SELECT a FROM #tmp
        """)
    void theConnectionTellsHowToReadWhatDatabasesDisagreeOn(String product, String sql, String text) {
        assertThat(Statement.of(sql, Dialect.of(product)).text()).isEqualTo(text);
        assertThat(Statement.of(sql, Dialect.of("Another")).text()).isNull();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
        POSTGRESQL | '%s';E'\\'%s';'''%s\\';$$'%s$$;1 /* /* ' */ %s */;1 --'%s%n;ARRAY['%s']
        MYSQL | '\\'%s';"\\"%s";'''%s';1 /* /* ' %s */;1 #'%s%n;1 -- '%s%n
        H2 | '%s\\';$$'%s$$;1 /* /* ' */ %s */;1 --'%s%n;1 //'%s%n
        ORACLE | '%s\\';q'['%s]';1 /* /* ' %s */;1 --'%s%n
        SQL_SERVER | N'%s\\';1 /* /* ' */ %s */;1 --'%s%n
        """)
    void aKnownDatabasesValuesAreAllReadAndNoneShows(Dialect dialect, String places) {
        for (String first : places.split(";", -1)) {
            for (String second : places.split(";", -1)) {
                String sql = ("select a from t where b = " + first + " and c = " + second).formatted(SECRET, SECRET);
                assertThat(Statement.of(sql, dialect).text())
                        .as(sql)
                        .isNotNull()
                        .doesNotContain(SECRET);
            }
        }
    }

    @Test
    void noPlantedSecretShows() {
        Random random = new Random(22);
        int readable = 0;
        for (int i = 0; i < 20_000; i++) {
            Statement statement = read("select a from t where b = " + hidden(random) + " and c in (" + hidden(random)
                    + ", " + hidden(random) + ")");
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
            Dialect dialect = List.of(Dialect.values()).get(random.nextInt(Dialect.values().length));
            assertThat(Statement.of(sql, dialect).name()).as(sql).isNotBlank();
        }
    }

    @Test
    void aStatementOfAMegabyteIsNotKeptWhole() {
        assertThat(read("select 1 from t where a in (" + "12345, ".repeat(150_000) + "1)")
                        .text())
                .isEqualTo("SELECT ? FROM t WHERE a IN (?)");
        assertThat(read("select " + "(".repeat(250_000) + "a" + " + b".repeat(125_000) + ")".repeat(250_000))
                        .text())
                .hasSize(2_001);
    }

    private static Statement read(String sql) {
        return Statement.of(sql, Dialect.ANY);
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
