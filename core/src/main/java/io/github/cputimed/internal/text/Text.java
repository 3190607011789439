package io.github.cputimed.internal.text;

import java.io.Flushable;
import java.io.IOException;

/** Makes text from an application safe to use as a label or inside a line. */
public final class Text {

    private static final int LINE_SEPARATOR = 0x2028;
    private static final int PARAGRAPH_SEPARATOR = 0x2029;
    private static final int REPLACEMENT = 0xFFFD;

    private Text() {}

    /** At most {@code maxLength} characters of the text, on one line. */
    public static String label(String text, int maxLength) {
        if (text.length() <= maxLength && isPrintableAscii(text)) {
            return text;
        }
        StringBuilder label = new StringBuilder();
        for (int at = 0, taken = 0; at < text.length() && taken < maxLength; taken++) {
            int codePoint = text.codePointAt(at);
            label.appendCodePoint(printable(codePoint));
            at += Character.charCount(codePoint);
        }
        return label.toString();
    }

    /** The text, unable to start a line of its own or to steer a terminal. */
    public static String oneLine(String text) {
        return label(text, Integer.MAX_VALUE);
    }

    /** Appends, and flushes an output that can be. */
    public static void write(Appendable out, String text) throws IOException {
        out.append(text);
        if (out instanceof Flushable flushable) {
            flushable.flush();
        }
    }

    private static boolean isPrintableAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < ' ' || text.charAt(i) > '~') {
                return false;
            }
        }
        return true;
    }

    /** {@link Character#getType} would load its tables on first use, perhaps at the end of the stack. */
    private static int printable(int codePoint) {
        if (Character.isISOControl(codePoint) || codePoint == LINE_SEPARATOR || codePoint == PARAGRAPH_SEPARATOR) {
            return ' ';
        }
        // Half a pair cannot be encoded, so two such labels would collide in a scrape.
        return codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE ? REPLACEMENT : codePoint;
    }
}
