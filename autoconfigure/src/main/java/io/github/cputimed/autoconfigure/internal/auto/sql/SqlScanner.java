package io.github.cputimed.autoconfigure.internal.auto.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a statement into tokens in one pass, and drops its comments and the text of its values. Where the database is not known,
 * it gives up wherever PostgreSQL, MySQL, H2, Oracle and SQL Server could disagree on where a value or a comment ends.
 */
final class SqlScanner {
    private static final int UNREADABLE = -1;
    private static final int LONGEST_NAME = 128;
    private static final Set<String> STRING_PREFIXES = SqlWords.of("N E X B U");
    /** A run of signs is one operator, less a plus or minus at its end. {@code <@x} stays whole, as it may be {@code < @x}. */
    private static final Pattern OPERATOR = Pattern.compile(
            "::|:=|-\\|-|@-@|@[>?]|<@(?i:(?=ARRAY\\b)|(?!P\\d)\\w{0,99}+)|@@@?(?!\\w)|(?:(?!--|//|/\\*)[=<>!+\\-*/%|&^~]){0,3}(?!//|/\\*)[=<>!*/%|&^~]|[-+()\\[\\]{},.;:]");
    /** PostgreSQL's tests for a key in JSON. JDBC has the question mark doubled. */
    private static final Pattern JSON_OPERATOR = Pattern.compile("\\?\\?[|&]?|\\?[|&](?![|&])");

    private static final Pattern HASH_OPERATOR = Pattern.compile("#(?:>>?|#|-(?!-))?");

    private static final Pattern NUMBERED_PARAMETER = Pattern.compile("@P\\d+(_\\w*)?");

    private static final Set<String> ENDS_OF_AN_OPERAND = SqlWords.of(") ] END NULL");

    private final String sql;
    private final Dialect dialect;
    private final List<SqlToken> tokens = new ArrayList<>();
    private int arrays;

    private SqlScanner(String sql, Dialect dialect) {
        this.sql = sql;
        this.dialect = dialect;
    }

    /** Null for text that cannot be read with certainty. */
    static @Nullable List<SqlToken> scan(String sql, Dialect dialect) {
        SqlScanner scanner = new SqlScanner(sql, dialect);
        int at = 0;
        while (at != UNREADABLE && at < sql.length()) {
            at = scanner.next(at);
        }
        return at == UNREADABLE ? null : scanner.tokens;
    }

    /** Each of these methods returns where the next token may begin. */
    private int next(int at) {
        char first = sql.charAt(at);
        char second = charAt(at + 1);
        if (Character.isWhitespace(first)) {
            return at + 1;
        }
        if (first == '#' || (first == second && (first == '-' || first == '/'))) {
            return dialect == Dialect.ANY ? lineCommentAnywhere(at) : lineCommentOrSign(at);
        }
        if (first == '/' && second == '*') {
            return dialect.nestsComments() ? nestedComment(at) : blockComment(at);
        }
        if (Character.isDigit(first) || (first == '.' && Character.isDigit(second))) {
            return number(at);
        }
        return switch (first) {
            case '\'' -> value(closingQuote(at, false));
            case '"' -> add(SqlToken.Type.DOUBLE_QUOTED, at, closingQuote(at, false));
            case '`' -> add(SqlToken.Type.QUOTED_NAME, at, closingQuote(at, false));
            case '[' -> bracket(at);
            case '$' -> dollar(at);
            case '?' -> questionMark(at);
            case '@' -> atSign(at);
            case ':' -> isPartOfAWord(second) && arrays == 0 ? value(endOfWord(at + 1, false)) : sign(at);
            default -> isPartOfAWord(first) ? word(at) : sign(at);
        };
    }

    private int word(int at) {
        int end = endOfWord(at, false);
        String word = sql.substring(at, end).toUpperCase(Locale.ROOT);
        if (word.indexOf('$') != word.lastIndexOf('$')) {
            return UNREADABLE;
        }
        if (NUMBERED_PARAMETER.matcher(word).matches()) {
            return value(end);
        }
        if (word.equals("U") && sql.startsWith("&'", end)) {
            return value(closingQuote(end + 1, false));
        }
        if (charAt(end) == '\'' && (word.equals("Q") || word.equals("NQ"))) {
            return oracleQuote(end);
        }
        if (charAt(end) == '\'' && (STRING_PREFIXES.contains(word) || word.startsWith("_"))) {
            return value(closingQuote(end, word.equals("E")));
        }
        return add(SqlToken.Type.WORD, at, end);
    }

    /** It begins a variable, or one of PostgreSQL's operators. */
    private int atSign(int at) {
        if (charAt(at + 1) == '@' && followsAnOperand() && !Character.isWhitespace(sql.charAt(at - 1))) {
            return add(SqlToken.Type.SIGN, at, at + 2);
        }
        return matching(OPERATOR, at) > at ? sign(at) : word(at);
    }

    private int questionMark(int at) {
        int end = followsAnOperand() ? matching(JSON_OPERATOR, at) : UNREADABLE;
        return end > at ? add(SqlToken.Type.SIGN, at, end) : value(endOfWord(at + 1, true));
    }

    private int number(int at) {
        int end = at + 1;
        while ((isPartOfAWord(charAt(end)) && charAt(end) != '$')
                || charAt(end) == '.'
                || ("+-".indexOf(charAt(end)) >= 0
                        && "eE".indexOf(charAt(end - 1)) >= 0
                        && Character.isDigit(charAt(end + 1)))) {
            end++;
        }
        // What was taken for its suffix may be the prefix of a string.
        return charAt(end) == '\'' && Character.isLetter(charAt(end - 1)) ? UNREADABLE : value(end);
    }

    /** A backslash escapes in MySQL and in PostgreSQL's E strings, and nowhere else. */
    private int closingQuote(int at, boolean isAnEString) {
        char quote = sql.charAt(at);
        boolean backslashEscapes =
                dialect == Dialect.MYSQL || (isAnEString && (dialect == Dialect.ANY || dialect == Dialect.POSTGRESQL));
        if (dialect == Dialect.ANY
                && sql.startsWith("'\\'", at)
                && !tokens.isEmpty()
                && last().is("ESCAPE")
                && charAt(at + 3) != '\'') {
            return at + 3;
        }
        for (int i = at + 1; i < sql.length(); i++) {
            if (sql.charAt(i) == '\\' && quote != '`' && (backslashEscapes || dialect == Dialect.ANY)) {
                if (charAt(i + 1) == quote && !backslashEscapes) {
                    return UNREADABLE;
                }
                i++;
            } else if (sql.charAt(i) == quote && charAt(++i) != quote) {
                return i;
            }
        }
        return UNREADABLE;
    }

    private int oracleQuote(int quote) {
        char opening = charAt(quote + 1);
        int pair = "([{<".indexOf(opening);
        int end = sql.indexOf((pair < 0 ? opening : ")]}>".charAt(pair)) + "'", quote + 2);
        return end < 0 || Character.isLetterOrDigit(opening) || Character.isWhitespace(opening)
                ? UNREADABLE
                : value(end + 2);
    }

    private int dollar(int at) {
        if (Character.isDigit(charAt(at + 1))) {
            return number(at);
        }
        int end = at + 1;
        while (Character.isLetterOrDigit(charAt(end)) || charAt(end) == '_') {
            end++;
        }
        if (charAt(end) != '$' || end - at > LONGEST_NAME) {
            return UNREADABLE;
        }
        int closing = sql.indexOf(sql.substring(at, end + 1), end + 1);
        return closing < 0 ? UNREADABLE : value(closing + end + 1 - at);
    }

    /** An array or a subscript, or else a name in SQL Server. */
    private int bracket(int at) {
        boolean isSubscript = !tokens.isEmpty()
                && !Character.isWhitespace(sql.charAt(at - 1))
                && (last().isName() || last().is(")") || last().is("]"));
        if (dialect == Dialect.POSTGRESQL || arrays > 0 || isSubscript || (!tokens.isEmpty() && last().is("ARRAY"))) {
            arrays++;
            return sign(at);
        }
        int end = at + 1;
        while (end - at < LONGEST_NAME && (Character.isLetterOrDigit(charAt(end)) || "_ -".indexOf(charAt(end)) >= 0)) {
            end++;
        }
        return charAt(end) == ']' && !Character.isDigit(charAt(at + 1)) && charAt(at + 1) != '-'
                ? add(SqlToken.Type.QUOTED_NAME, at, end + 1)
                : UNREADABLE;
    }

    private int lineCommentOrSign(int at) {
        char first = sql.charAt(at);
        boolean isAComment = first == '#'
                ? dialect == Dialect.MYSQL
                : first == '/' ? dialect == Dialect.H2 : dialect != Dialect.MYSQL || charAt(at + 2) <= ' ';
        if (isAComment) {
            int newline = sql.indexOf('\n', at);
            int end = newline < 0 ? sql.length() : newline;
            return sql.substring(at, end).stripTrailing().indexOf('\r') >= 0 ? UNREADABLE : end;
        }
        if (first == '#') {
            return dialect.hasHashInNames() ? word(at) : add(SqlToken.Type.SIGN, at, matching(HASH_OPERATOR, at));
        }
        return add(SqlToken.Type.SIGN, at, at + 1);
    }

    /** Where this is no comment, a quote in it could open a value that goes on in the next line. */
    private int lineCommentAnywhere(int at) {
        int newline = sql.indexOf('\n', at);
        int end = newline < 0 ? sql.length() : newline;
        String comment = sql.substring(at, end).stripTrailing();

        boolean isOneEverywhere =
                comment.startsWith("--") && (comment.length() == 2 || Character.isWhitespace(comment.charAt(2)));
        boolean isAnOperatorOrAName = !tokens.isEmpty()
                && (comment.startsWith("#")
                        ? followsAnOperand() || (comment.length() > 1 && !Character.isWhitespace(comment.charAt(1)))
                        : comment.startsWith("--") && !isOneEverywhere && !isAWordyLine(at));
        boolean mayOpenAValue = !isOneEverywhere
                && newline >= 0
                && (comment.contains("/*") || comment.chars().anyMatch(each -> "'\"`$[".indexOf(each) >= 0));
        return isAnOperatorOrAName || mayOpenAValue || comment.indexOf('\r') >= 0 ? UNREADABLE : end;
    }

    /** MySQL reads {@code --x} as two minus signs, but nobody begins a line or an item of a list with those. */
    private boolean isAWordyLine(int at) {
        int before = at - 1;
        while (before >= 0 && (sql.charAt(before) == ' ' || sql.charAt(before) == '\t')) {
            before--;
        }
        return (before < 0 || "\n,;".indexOf(sql.charAt(before)) >= 0)
                && (Character.isLetter(charAt(at + 2)) || charAt(at + 2) == '-');
    }

    private int nestedComment(int at) {
        int depth = 0;
        for (int i = at; i < sql.length(); i++) {
            int change = sql.startsWith("/*", i) ? 1 : sql.startsWith("*/", i) ? -1 : 0;
            depth += change;
            i += Math.abs(change);
            if (depth == 0) {
                return i + 1;
            }
        }
        return UNREADABLE;
    }

    /** Comments nest in some databases and not in others. MySQL runs what is in some, so a string there may hide the end. */
    private int blockComment(int at) {
        int end = sql.indexOf("*/", at + 2);
        String comment = end < 0 ? "" : sql.substring(at + 2, end + 1);
        boolean isRun = comment.startsWith("!") || comment.startsWith("M!");
        boolean hidesTheEnd = Stream.of('\'', '"', '`').anyMatch(quote -> {
            long quotes = comment.chars().filter(each -> each == quote).count();
            return isRun ? quotes > 0 : comment.startsWith("+") && quotes % 2 == 1;
        });
        return end < 0 || (dialect == Dialect.ANY && comment.contains("/*")) || hidesTheEnd ? UNREADABLE : end + 2;
    }

    private int sign(int at) {
        arrays -= sql.charAt(at) == ']' ? 1 : 0;
        boolean isAStar = sql.charAt(at) == '*' && !followsAnOperand();
        return arrays < 0 ? UNREADABLE : add(SqlToken.Type.SIGN, at, isAStar ? at + 1 : matching(OPERATOR, at));
    }

    private int matching(Pattern pattern, int at) {
        Matcher found = pattern.matcher(sql).region(at, sql.length());
        return found.lookingAt() ? found.end() : UNREADABLE;
    }

    private boolean followsAnOperand() {
        return !tokens.isEmpty()
                && (last().isName() || last().type() == SqlToken.Type.VALUE || last().isOneOf(ENDS_OF_AN_OPERAND));
    }

    private int value(int end) {
        tokens.add(SqlToken.VALUE);
        return end;
    }

    private int add(SqlToken.Type type, int start, int end) {
        if (end != UNREADABLE) {
            tokens.add(new SqlToken(type, sql.substring(start, Math.min(end, start + LONGEST_NAME))));
        }
        return end;
    }

    private int endOfWord(int from, boolean onlyDigits) {
        int end = from;
        while (onlyDigits
                ? Character.isDigit(charAt(end))
                : isPartOfAWord(charAt(end)) && !(end > from && beginsAnOperator(end))) {
            end++;
        }
        return end;
    }

    private boolean beginsAnOperator(int at) {
        return charAt(at) == '@' && charAt(at - 1) != '@' && ">?@".indexOf(charAt(at + 1)) >= 0;
    }

    private boolean isPartOfAWord(char each) {
        return Character.isLetterOrDigit(each)
                || each == '_'
                || each == '$'
                || each == '@'
                || (each == '#' && dialect.hasHashInNames());
    }

    private SqlToken last() {
        return tokens.get(tokens.size() - 1);
    }

    private char charAt(int index) {
        return index < sql.length() ? sql.charAt(index) : '\0';
    }
}
