package io.github.cputimed.autoconfigure.internal.auto.sql;

import java.util.Locale;
import java.util.Set;

/** A piece of a statement. A value has no text. */
record SqlToken(Type type, String text) {
    static final SqlToken VALUE = new SqlToken(Type.VALUE, "?");

    enum Type {
        WORD,
        /** In back quotes or brackets. */
        QUOTED_NAME,
        /** A name in the standard, and a string in MySQL. */
        DOUBLE_QUOTED,
        /** A literal or a parameter. */
        VALUE,
        SIGN
    }

    /** Whether it is this word, in any case, or this sign. */
    boolean is(String wordOrSign) {
        return (type == Type.WORD || type == Type.SIGN) && text.equalsIgnoreCase(wordOrSign);
    }

    /** The words are in capitals. */
    boolean isOneOf(Set<String> wordsOrSigns) {
        return (type == Type.WORD || type == Type.SIGN) && wordsOrSigns.contains(text.toUpperCase(Locale.ROOT));
    }

    boolean isName() {
        return type == Type.QUOTED_NAME
                || type == Type.DOUBLE_QUOTED
                || (type == Type.WORD && !isOneOf(SqlWords.KEYWORDS));
    }
}
