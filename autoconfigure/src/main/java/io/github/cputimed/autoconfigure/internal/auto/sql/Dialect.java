package io.github.cputimed.autoconfigure.internal.auto.sql;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Where a database, with its default settings, sees a value or a comment end. */
public enum Dialect {
    /** Any of the others, so whatever they could disagree on cannot be read. */
    ANY,
    POSTGRESQL,
    MYSQL,
    H2,
    ORACLE,
    SQL_SERVER;

    /** By the product name that a connection tells. */
    public static Dialect of(@Nullable String product) {
        return switch (String.valueOf(product).toLowerCase(Locale.ROOT)) {
            case "postgresql" -> POSTGRESQL;
            case "mysql", "mariadb" -> MYSQL;
            case "h2" -> H2;
            case "oracle" -> ORACLE;
            case "microsoft sql server" -> SQL_SERVER;
            default -> ANY;
        };
    }

    boolean hasHashInNames() {
        return this == H2 || this == ORACLE || this == SQL_SERVER;
    }

    boolean nestsComments() {
        return this == POSTGRESQL || this == H2 || this == SQL_SERVER;
    }
}
