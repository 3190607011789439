package com.acme.sql;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.autoconfigure.internal.auto.sql.Dialect;
import io.github.cputimed.autoconfigure.internal.auto.sql.Statement;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.ibatis.scripting.xmltags.XMLLanguageDriver;
import org.hibernate.SessionFactory;
import org.hibernate.resource.jdbc.spi.StatementInspector;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.SQLDialect;
import org.jooq.Table;
import org.jooq.impl.DSL;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Statements as Hibernate, jOOQ and MyBatis write them. None is run. */
class WrittenByLibrariesTest {
    @Entity(name = "Parcel")
    public static class Parcel {
        @Id
        @GeneratedValue(strategy = GenerationType.SEQUENCE)
        public long id;

        public int weight;
    }

    private static void assertOneStatement(String name, IntFunction<String> ofLength) {
        assertThat(IntStream.rangeClosed(1, 5)
                        .mapToObj(ofLength)
                        .map(sql -> Statement.of(sql, Dialect.ANY))
                        .distinct())
                .as(ofLength.apply(3))
                .singleElement()
                .satisfies(statement -> {
                    assertThat(statement.name().replace("`", "")).isEqualTo(name);
                    assertThat(statement.text()).isNotBlank().doesNotContain("2026");
                });
    }

    @ParameterizedTest
    @EnumSource(names = {"H2", "POSTGRES", "MYSQL", "MARIADB", "SQLITE", "FIREBIRD"})
    void jooq(SQLDialect dialect) {
        DSLContext sql = DSL.using(dialect);
        Table<?> users = DSL.table(DSL.name("users"));
        Field<UUID> id = DSL.field(DSL.name("users", "id"), UUID.class);
        Field<java.sql.Date> born = DSL.field(DSL.name("users", "born"), java.sql.Date.class);
        IntFunction<List<UUID>> ids = length ->
                IntStream.range(0, length).mapToObj(i -> new UUID(2026, i)).toList();

        assertOneStatement(
                "SELECT users",
                length -> sql.select(id)
                        .from(users)
                        .where(id.in(ids.apply(length)))
                        .getSQL());
        assertOneStatement(
                "DELETE users",
                length -> sql.renderInlined(sql.deleteFrom(users)
                        .where(born.in(IntStream.rangeClosed(1, length)
                                .mapToObj(day -> java.sql.Date.valueOf("2026-01-0" + day))
                                .toList()))));
        assertOneStatement(
                "SELECT users",
                length -> sql.with("recent")
                        .as(sql.select(id).from(users).where(id.in(ids.apply(length))))
                        .selectFrom(DSL.table(DSL.name("recent")))
                        .getSQL());
    }

    @ParameterizedTest
    @ValueSource(strings = {"H2", "PostgreSQL", "MySQL", "MariaDB", "Oracle", "SQLServer", "DB2"})
    void hibernate(String dialect) {
        StatementInspector refuse = sql -> {
            throw new IllegalStateException(sql);
        };
        org.hibernate.cfg.Configuration configuration = new org.hibernate.cfg.Configuration()
                .addAnnotatedClass(Parcel.class)
                .setProperty("hibernate.dialect", "org.hibernate.dialect." + dialect + "Dialect")
                .setProperty("hibernate.boot.allow_jdbc_metadata_access", "false")
                .setProperty("hibernate.connection.url", "jdbc:h2:mem:dialects")
                .setStatementInspector(refuse);
        try (SessionFactory sessions = configuration.buildSessionFactory()) {
            IntFunction<List<Long>> ids =
                    length -> LongStream.range(0, length).boxed().toList();
            assertOneStatement(
                    "SELECT Parcel",
                    length -> written(
                            sessions,
                            session -> session.createSelectionQuery("from Parcel where id in :ids", Parcel.class)
                                    .setParameterList("ids", ids.apply(length))
                                    .list()));
            assertOneStatement(
                    "UPDATE Parcel",
                    length -> written(
                            sessions,
                            session -> session.createMutationQuery("update Parcel set weight = 2026 where id in :ids")
                                    .setParameterList("ids", ids.apply(length))
                                    .executeUpdate()));
            assertOneStatement(
                    "DELETE Parcel",
                    length -> written(
                            sessions,
                            session -> session.createMutationQuery("delete Parcel where id in :ids")
                                    .setParameterList("ids", ids.apply(length))
                                    .executeUpdate()));
            if (!dialect.equals("MySQL")) {
                String fetch = written(sessions, session -> session.persist(new Parcel()));
                assertThat(Statement.of(fetch, Dialect.ANY).spelling())
                        .as(fetch)
                        .isNegative();
                assertThat(Statement.of(fetch, Dialect.ANY).name()).as(fetch).contains(" ");
            }
        }
    }

    private static String written(SessionFactory sessions, Consumer<org.hibernate.Session> work) {
        return org.assertj.core.api.Assertions.catchThrowable(() -> sessions.inTransaction(work))
                .getMessage();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
SELECT users | select * from users where id in <foreach collection="ids" item="id" open="(" separator="," close=")">#{id}::uuid</foreach>
INSERT users | insert ignore into users (id, seen) values <foreach collection="ids" item="id" separator=",">(#{id}, now())</foreach>
UPDATE users | update users <set>seen = 2026,</set> where lower(name) in (<foreach collection="ids" item="id" separator=",">lower(#{id})</foreach>)
""")
    void mybatis(String name, String script) {
        assertOneStatement(
                name,
                length -> new XMLLanguageDriver()
                        .createSqlSource(
                                new org.apache.ibatis.session.Configuration(),
                                "<script>" + script + "</script>",
                                Map.class)
                        .getBoundSql(new HashMap<>(
                                Map.of("ids", IntStream.range(0, length).boxed().toList())))
                        .getSql());
    }
}
