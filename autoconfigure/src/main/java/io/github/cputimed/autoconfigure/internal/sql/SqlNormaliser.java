package io.github.cputimed.autoconfigure.internal.sql;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gives spellings that differ only in values or in the length of a list the same tokens, and finds their verb and tables. */
final class SqlNormaliser {
    private static final int MOST_TABLES = 6;
    private static final Set<String> CONSTANTS = SqlWords.of("TRUE FALSE NULL");
    private static final Set<String> ENDS_OF_FROM = SqlWords.of(
            "WHERE GROUP ORDER HAVING LIMIT OFFSET FETCH FOR SET UNION INTERSECT EXCEPT SELECT VALUES RETURNING WINDOW ;");
    private static final Set<String> BEFORE_A_TABLE = SqlWords.of("JOIN INTO TABLE TRUNCATE CALL");
    private static final Set<String> TAKE_BARE_VALUES = SqlWords.of("EXEC EXECUTE IDENTIFIED CREATE ALTER GRANT");

    final List<SqlToken> tokens = new ArrayList<>();
    final Set<String> tables = new LinkedHashSet<>();
    String verb = "";

    private final Deque<Group> groups = new ArrayDeque<>(List.of(new Group(0, false, false)));

    /** What is known inside one pair of brackets, or outside all. */
    private static final class Group {
        final int start;
        final boolean isList;
        final boolean isOfColumns;
        boolean isQuery;
        boolean inFrom;
        boolean inSet;
        boolean inRows;
        boolean tableFollows;
        boolean columnsFollow;

        /** Where the last pair of brackets in it began and ended. */
        int lastStart;

        int lastEnd;

        Group(int start, boolean isList, boolean isOfColumns) {
            this.start = start;
            this.isList = isList;
            this.isOfColumns = isOfColumns;
        }
    }

    private SqlNormaliser() {}

    /** Null where a bare word may be a value, or brackets do not match. */
    static @Nullable SqlNormaliser of(List<SqlToken> scanned) {
        SqlNormaliser normal = new SqlNormaliser();
        for (int at = 0; at >= 0 && at < scanned.size(); ) {
            at = normal.next(scanned, at);
            if (at < 0) {
                return null;
            }
        }
        return normal.groups.size() == 1 ? normal : null;
    }

    /** Returns the index of the next token, or -1. */
    private int next(List<SqlToken> scanned, int at) {
        SqlToken token = scanned.get(at);
        SqlToken after = at + 1 < scanned.size() ? scanned.get(at + 1) : null;
        Group group = groups.getFirst();
        if (token.isOneOf(TAKE_BARE_VALUES)
                || (token.is(";") && after != null && !after.isOneOf(SqlWords.READABLE_VERBS))) {
            return -1;
        }
        if (group.tableFollows && token.isName()) {
            return table(scanned, at, group);
        }
        if (token.is("(") || token.is("[")) {
            groups.push(new Group(tokens.size(), token.is("[") || lastIs("IN"), group.columnsFollow));
            tokens.add(token);
        } else if (token.is(")") || token.is("]")) {
            return groups.size() == 1 ? -1 : close(token, at);
        } else if (isValue(token, after, group)) {
            value(group);
        } else if (!token.is(";") || after != null) {
            follow(token, group);
            tokens.add(token);
            group.columnsFollow = false;
            return at + 1;
        }
        group.tableFollows = false;
        group.columnsFollow = false;
        return at + 1;
    }

    /** Text in double quotes stays only where no database allows a string. */
    private boolean isValue(SqlToken token, @Nullable SqlToken after, Group group) {
        if (token.type() == SqlToken.Type.DOUBLE_QUOTED) {
            boolean isAssigned = group.inSet && (lastIs("SET") || lastIs(",")) && after != null && after.is("=");
            return !(lastIs(".")
                    || (after != null && after.is("."))
                    || (group.isOfColumns && !group.isQuery)
                    || isAssigned);
        }
        return token.type() == SqlToken.Type.VALUE || (token.isOneOf(CONSTANTS) && !lastIs("IS") && !lastIs("NOT"));
    }

    private void value(Group group) {
        SqlToken operand = tokens.size() < 2 ? null : tokens.get(tokens.size() - 2);
        boolean hasNoOperand =
                operand != null && !operand.isName() && operand.type() != SqlToken.Type.VALUE && !operand.is(")");
        if ((lastIs("-") || lastIs("+")) && hasNoOperand) {
            cutTo(tokens.size() - 1);
        }
        if (group.isList
                && !group.isQuery
                && lastIs(",")
                && tokens.get(tokens.size() - 2).type() == SqlToken.Type.VALUE) {
            cutTo(tokens.size() - 1);
        } else {
            tokens.add(SqlToken.VALUE);
        }
    }

    /** A row that is like the one before it is dropped. */
    private int close(SqlToken bracket, int at) {
        int start = groups.pop().start;
        Group outer = groups.getFirst();
        tokens.add(bracket);
        if ((outer.inRows || outer.isList)
                && outer.lastEnd == start - 1
                && tokens.get(start - 1).is(",")
                && tokens.size() - start == outer.lastEnd - outer.lastStart
                && tokens.subList(start, tokens.size()).equals(tokens.subList(outer.lastStart, outer.lastEnd))) {
            cutTo(outer.lastEnd);
        } else {
            outer.lastStart = start;
            outer.lastEnd = tokens.size();
        }
        return at + 1;
    }

    /** Notes which clause a word begins. A function such as TRIM has a FROM too, but no table. */
    private void follow(SqlToken token, Group group) {
        boolean isVerb = token.isOneOf(SqlWords.READABLE_VERBS) && !token.is("WITH");
        boolean begins = tokens.isEmpty() || lastIs("(") || lastIs(")") || lastIs(";");
        if (isVerb && verb.isEmpty() && groups.size() == 1) {
            verb = token.text().toUpperCase(Locale.ROOT);
        }
        group.isQuery |= token.is("SELECT") || (begins && (token.is("DELETE") || token.is("UPDATE")));
        boolean isFrom = token.is("FROM") && group.isQuery && !lastIs("DISTINCT");
        group.inFrom = isFrom || (group.inFrom && !token.isOneOf(ENDS_OF_FROM));
        group.inSet = token.is("SET") || (group.inSet && !token.isOneOf(ENDS_OF_FROM) && !token.is("FROM"));
        group.inRows = token.is("VALUES") || (group.inRows && token.is(","));
        group.tableFollows = isFrom
                || token.isOneOf(BEFORE_A_TABLE)
                || (token.is("UPDATE") && begins)
                || (token.is(",") && group.inFrom)
                || (group.tableFollows && token.is("ONLY"));
    }

    private int table(List<SqlToken> scanned, int at, Group group) {
        int end = at + 1;
        while (end + 1 < scanned.size()
                && scanned.get(end).is(".")
                && scanned.get(end + 1).type() != SqlToken.Type.VALUE
                && scanned.get(end + 1).type() != SqlToken.Type.SIGN) {
            end += 2;
        }
        List<SqlToken> name = scanned.subList(at, end);
        if (tables.size() < MOST_TABLES) {
            tables.add(name.stream().map(SqlToken::text).collect(Collectors.joining()));
        }
        group.columnsFollow = lastIs("INTO");
        group.tableFollows = false;
        tokens.addAll(name);
        return end;
    }

    private boolean lastIs(String wordOrSign) {
        return !tokens.isEmpty() && tokens.get(tokens.size() - 1).is(wordOrSign);
    }

    private void cutTo(int size) {
        tokens.subList(size, tokens.size()).clear();
    }
}
