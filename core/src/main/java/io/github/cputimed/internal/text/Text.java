package io.github.cputimed.internal.text;

import java.io.Flushable;
import java.io.IOException;

/** Makes text from an application safe to use as a label or inside a line. */
public final class Text {

    private static final int REPLACEMENT = 0xFFFD;

    private Text() {}

    /** At most {@code maxLength} characters of the text, on one line. */
    public static String label(String text, int maxLength) {
        if (text.length() <= maxLength && isPrintableAscii(text)) {
            return text;
        }
        StringBuilder label = new StringBuilder();
        text.codePoints().limit(maxLength).map(Text::printable).forEach(label::appendCodePoint);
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

    private static int printable(int codePoint) {
        return switch (Character.getType(codePoint)) {
            case Character.CONTROL, Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR -> ' ';
            // Half a pair cannot be encoded, so two such labels would collide in a scrape.
            case Character.SURROGATE -> REPLACEMENT;
            default -> codePoint;
        };
    }
}
