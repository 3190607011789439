package io.github.cputimed.autoconfigure.internal.endpoint.reports;

import java.io.IOException;
import java.io.Reader;
import java.util.Collection;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Writes and reads the JSON of a report. The application may have either Jackson or none, and no setting of its own may change a stored
 * format.
 */
final class JsonText {
    private static final int DEEPEST = 1_000;
    private static final int LONGEST_KEPT = 10_000;
    private static final Pattern LITERAL = Pattern.compile("true|false|null|-?\\d+(\\.\\d+)?([eE][-+]?\\d+)?");

    private final Reader in;
    private int next;

    /** The text could be read, but is not what it should be. */
    static final class Malformed extends IOException {
        private static final long serialVersionUID = 1;
    }

    private JsonText(Reader in) throws IOException {
        this.in = in;
        next = in.read();
    }

    /** The text is ASCII, and has no character that could end the element that it stands in. */
    static void write(@Nullable Object value, StringBuilder out) {
        if (value instanceof Map<?, ?> object) {
            out.append('{');
            object.forEach((key, field) -> {
                write(key, separate(out));
                write(field, out.append(':'));
            });
            out.append('}');
        } else if (value instanceof Collection<?> array) {
            out.append('[');
            array.forEach(item -> write(item, separate(out)));
            out.append(']');
        } else if (value instanceof String text) {
            out.append('"');
            for (int i = 0; i < text.length(); i++) {
                char each = text.charAt(i);
                if (each < ' ' || each > '~' || "\"\\<>&".indexOf(each) >= 0) {
                    out.append("\\u").append(HexFormat.of().toHexDigits(each));
                } else {
                    out.append(each);
                }
            }
            out.append('"');
        } else {
            out.append(value);
        }
    }

    /**
     * Reads an object, and keeps only these of its fields, so that a large one takes no memory. Arrays are never kept.
     *
     * @throws Malformed where the text is no JSON
     */
    static Map<String, Object> read(Reader in, Set<String> fields) throws IOException {
        return new JsonText(in).object(fields::contains, 0);
    }

    private static StringBuilder separate(StringBuilder out) {
        return "{[".indexOf(out.charAt(out.length() - 1)) >= 0 ? out : out.append(',');
    }

    private Map<String, Object> object(Predicate<String> keep, int depth) throws IOException {
        Map<String, Object> object = new LinkedHashMap<>();
        expect('{');
        for (boolean first = true; peek() != '}'; first = false) {
            if (!first) {
                expect(',');
            }
            String key = string();
            expect(':');
            boolean isKept = keep.test(key);
            Object value = value(isKept, depth + 1);
            if (isKept) {
                object.put(key, value);
            }
        }
        expect('}');
        return object;
    }

    private Object value(boolean keep, int depth) throws IOException {
        require(depth < DEEPEST);
        if (peek() == '{') {
            return object(any -> keep, depth);
        }
        if (next == '"') {
            return string();
        }
        if (next == '[') {
            expect('[');
            for (boolean first = true; peek() != ']'; first = false) {
                if (!first) {
                    expect(',');
                }
                value(false, depth + 1);
            }
            expect(']');
            return List.of();
        }
        StringBuilder literal = new StringBuilder();
        while (next > ' ' && ",]}".indexOf(next) < 0 && literal.length() < 100) {
            literal.append(take());
        }
        require(LITERAL.matcher(literal).matches());
        return literal.toString().matches("\\d{1,18}") ? Long.valueOf(literal.toString()) : literal.toString();
    }

    private String string() throws IOException {
        StringBuilder text = new StringBuilder();
        expect('"');
        for (char each = take(); each != '"'; each = take()) {
            require(each >= ' ');
            char meant = each == '\\' ? escaped() : each;
            if (text.length() < LONGEST_KEPT) {
                text.append(meant);
            }
        }
        return text.toString();
    }

    private char escaped() throws IOException {
        char kind = take();
        if (kind != 'u') {
            return "bfnrt".indexOf(kind) >= 0 ? ' ' : kind;
        }
        String digits = "" + take() + take() + take() + take();
        require(digits.chars().allMatch(HexFormat::isHexDigit));
        return (char) HexFormat.fromHexDigits(digits);
    }

    private int peek() throws IOException {
        while (Character.isWhitespace(next)) {
            take();
        }
        return next;
    }

    private void expect(char wanted) throws IOException {
        require(peek() == wanted && take() == wanted);
    }

    private char take() throws IOException {
        require(next >= 0);
        char taken = (char) next;
        next = in.read();
        return taken;
    }

    private static void require(boolean isJson) throws IOException {
        if (!isJson) {
            throw new Malformed();
        }
    }
}
