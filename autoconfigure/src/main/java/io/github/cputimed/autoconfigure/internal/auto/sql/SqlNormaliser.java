package io.github.cputimed.autoconfigure.internal.auto.sql;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives spellings that differ only in values or in the length of a list the same tokens, and says which are tables. */
final class SqlNormaliser {
    /** Longer items of a list are not compared, which keeps the work linear. */
    private static final int LONGEST_ITEM = 256;

    private static final Set<String> CONSTANTS = SqlWords.of("TRUE FALSE NULL");
    private static final Set<String> ENDS_OF_FROM = SqlWords.of(
            "WHERE GROUP ORDER HAVING LIMIT OFFSET FETCH FOR SET UNION INTERSECT EXCEPT SELECT VALUES RETURNING WINDOW UPDATE CONFLICT OPTION ;");
    private static final Set<String> BEFORE_A_TABLE = SqlWords.of("JOIN INTO TABLE TRUNCATE CALL");
    private static final Set<String> TAKE_USING = SqlWords.of("DELETE MERGE");
    private static final Set<String> TAKE_BARE_VALUES = SqlWords.of("EXEC EXECUTE IDENTIFIED CREATE ALTER GRANT");

    private static final Set<String> VERBS_BEFORE_A_TABLE = SqlWords.of("UPDATE DELETE INSERT MERGE REPLACE UPSERT");
    private static final Set<String> MODIFIERS =
            SqlWords.of("IGNORE LOW_PRIORITY HIGH_PRIORITY DELAYED QUICK FINAL NEW OLD");
    private static final Set<String> AFTER_A_MODIFIER = SqlWords.of("INTO FROM TABLE");
    private static final Set<String> BEFORE_AN_ARGUMENT = SqlWords.of("( , = =>");
    private static final Set<String> AFTER_AN_ARGUMENT = SqlWords.of(") , } ; OUT OUTPUT");
    private static final Pattern NO_BARE_VALUE =
            Pattern.compile("(?i)@.*|current_(date|time|timestamp|user)|sys(date|timestamp)");

    final List<SqlToken> tokens = new ArrayList<>();
    final SqlTables tables = new SqlTables();
    /** Tells apart statements whose texts are one only because names in double quotes were hidden. */
    int hiddenNames;

    /** Where the last table or procedure ended. */
    private int tableEnd;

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
        boolean inWith;
        /** In a list, where the last item that is kept began and where the one after it began. */
        int lastItem;

        int item;
        /** Where the last pair of brackets in it began and ended. */
        int lastStart;

        int lastEnd;

        Group(int start, boolean isList, boolean isOfColumns) {
            this.start = start;
            this.isList = isList;
            this.isOfColumns = isOfColumns;
            this.item = start + 1;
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
        if (group.inWith
                && token.isName()
                && lastIs(1, "WITH", "RECURSIVE", ",")
                && after != null
                && (after.is("AS") || after.is("("))) {
            tables.define(token);
        }
        if (group.tableFollows && isModifier(token, after)) {
            tokens.add(token);
            return at + 1;
        }
        if (group.tableFollows && token.isName()) {
            return table(scanned, at, group);
        }
        if (token.is("(") || token.is("[")) {
            open(token, group);
        } else if (token.is(")") || token.is("]")) {
            return groups.size() == 1 ? -1 : close(token, at);
        } else if (isValue(token, after, group)) {
            hiddenNames = token.type() == SqlToken.Type.DOUBLE_QUOTED
                    ? 31 * hiddenNames + token.text().hashCode()
                    : hiddenNames;
            value();
        } else if (!token.is(";") || after != null) {
            if (token.is(",")) {
                endItem(group);
            }
            follow(token, after, group);
            tokens.add(token);
            group.item = token.is(",") ? tokens.size() : group.item;
            group.columnsFollow = false;
            return at + 1;
        }
        group.tableFollows = group.tableFollows && token.is("(") && lastIs(2, "TOP");
        group.columnsFollow = false;
        return at + 1;
    }

    /** A table may have such a name too, and then no other follows it. */
    private boolean isModifier(SqlToken token, @Nullable SqlToken after) {
        return token.isOneOf(MODIFIERS)
                && after != null
                && (after.isOneOf(AFTER_A_MODIFIER)
                        || (after.isName() && !groups.getFirst().inFrom && !lastIs("INTO")));
    }

    /** Tables may be joined in brackets. */
    private void open(SqlToken bracket, Group outer) {
        Group inner = new Group(tokens.size(), bracket.is("[") || lastIs("IN"), outer.columnsFollow);
        inner.inFrom = outer.inFrom && outer.tableFollows && !lastIs("TABLE");
        inner.tableFollows = inner.inFrom;
        groups.push(inner);
        tokens.add(bracket);
    }

    /** An item of a list that has a value, and is like the one before it, is dropped. */
    private void endItem(Group group) {
        if (!group.isList || group.isQuery || group.item > tokens.size()) {
            return;
        }
        List<SqlToken> item = tokens.subList(group.item, tokens.size());
        if (group.lastItem > 0
                && item.size() <= LONGEST_ITEM
                && item.contains(SqlToken.VALUE)
                && item.equals(tokens.subList(group.lastItem, group.item - 1))) {
            cutTo(group.item - 1);
        } else {
            group.lastItem = group.item;
        }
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
        return token.type() == SqlToken.Type.VALUE
                || (token.isOneOf(CONSTANTS) && !lastIs("IS") && !lastIs("NOT"))
                || (group.isList && !group.isQuery && token.text().startsWith("@") && token.isName())
                || isBareArgument(token, after);
    }

    /** SQL Server takes a bare word for a string where a procedure is called. */
    private boolean isBareArgument(SqlToken token, @Nullable SqlToken after) {
        return tables.verb().equals("CALL")
                && token.isName()
                && !NO_BARE_VALUE.matcher(token.text()).matches()
                && (tokens.size() == tableEnd || tokens.get(tokens.size() - 1).isOneOf(BEFORE_AN_ARGUMENT))
                && (after == null || after.isOneOf(AFTER_AN_ARGUMENT));
    }

    private void value() {
        SqlToken operand = tokens.size() < 2 ? null : tokens.get(tokens.size() - 2);
        boolean hasNoOperand =
                operand != null && !operand.isName() && operand.type() != SqlToken.Type.VALUE && !operand.is(")");
        if ((lastIs("-") || lastIs("+")) && hasNoOperand) {
            cutTo(tokens.size() - 1);
        }
        tokens.add(SqlToken.VALUE);
    }

    /** A row that is like the one before it is dropped. */
    private int close(SqlToken bracket, int at) {
        endItem(groups.getFirst());
        int start = groups.pop().start;
        Group outer = groups.getFirst();
        tokens.add(bracket);
        if (outer.inWith && lastIs(tokens.size() - start + 1, "AS", "MATERIALIZED")) {
            tables.endDefinition();
        }
        if (outer.inRows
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
    private void follow(SqlToken token, @Nullable SqlToken after, Group group) {
        boolean begins = tokens.isEmpty() || lastIs("(") || lastIs(")") || lastIs(";");
        tables.pass(token, groups.size() == 1);

        group.inWith =
                token.is("WITH") || (group.inWith && !token.isOneOf(SqlWords.READABLE_VERBS) && !token.is("FROM"));
        group.isQuery |= token.is("SELECT") || (begins && (token.is("DELETE") || token.is("UPDATE")));
        boolean isFrom = token.is("FROM") && group.isQuery && !lastIs("DISTINCT");
        group.inFrom = isFrom || (group.inFrom && !token.isOneOf(ENDS_OF_FROM) && !(token.is("WITH") && lastIs("(")));
        group.inSet = token.is("SET") || (group.inSet && !token.isOneOf(ENDS_OF_FROM) && !token.is("FROM"));
        group.inRows = token.is("VALUES") || (group.inRows && token.is(","));
        group.tableFollows = isFrom
                || token.isOneOf(BEFORE_A_TABLE)
                || (token.is("USING")
                        && groups.size() == 1
                        && after != null
                        && after.isName()
                        && TAKE_USING.contains(tables.verb()))
                || (token.isOneOf(VERBS_BEFORE_A_TABLE) && begins && (after == null || !after.is("(")))
                || (token.is(",") && group.inFrom)
                || (group.tableFollows && (token.is("ONLY") || token.is("TOP")));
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
        int alias = end < scanned.size() && scanned.get(end).is("AS") ? end + 1 : end;
        if (!isAFunction(scanned, end, group)) {
            tables.add(
                    name.stream().map(SqlToken::text).collect(Collectors.joining()),
                    alias < scanned.size() && scanned.get(alias).isName() ? scanned.get(alias) : null);
        }
        group.columnsFollow = lastIs("INTO");
        group.tableFollows = false;
        tokens.addAll(name);
        tableEnd = tokens.size();
        return end;
    }

    /** In SQL Server a hint may follow a table in brackets. */
    private boolean isAFunction(List<SqlToken> scanned, int end, Group group) {
        return (group.inFrom || lastIs("USING"))
                && !lastIs("INTO")
                && end + 1 < scanned.size()
                && scanned.get(end).is("(")
                && !scanned.get(end + 1).is("NOLOCK");
    }

    private boolean lastIs(String wordOrSign) {
        return !tokens.isEmpty() && tokens.get(tokens.size() - 1).is(wordOrSign);
    }

    /** Whether the token so far from the end is one of these. */
    private boolean lastIs(int back, String... words) {
        return tokens.size() >= back && Stream.of(words).anyMatch(tokens.get(tokens.size() - back)::is);
    }

    private void cutTo(int size) {
        tokens.subList(size, tokens.size()).clear();
    }
}
