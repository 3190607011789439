package io.github.cputimed.autoconfigure.internal.methods.patterns;

import io.github.cputimed.autoconfigure.internal.methods.beans.BeanMethod;
import io.github.cputimed.autoconfigure.internal.methods.beans.BeanType;
import io.github.cputimed.internal.timers.TimerId;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.util.PatternMatchUtils;

/** One entry of {@code cputimed.include}, {@code exclude} or {@code weave}. */
public final class BeanPattern {

    private static final Pattern NAME = Pattern.compile("[\\p{javaJavaIdentifierPart}*&&[^\\p{Cc}\\p{Cf}]]+");

    private static final Pattern ROUTE = Pattern.compile("[A-Z*]+ /\\S*");

    private final String property;
    private final String text;
    private final boolean byAnnotation;
    private final String type;
    private final @Nullable String method;

    private BeanPattern(String property, String text, boolean byAnnotation, String type, @Nullable String method) {
        this.property = property;
        this.text = text;
        this.byAnnotation = byAnnotation;
        this.type = type;
        this.method = method;
    }

    /** Throws {@link IllegalArgumentException}, with advice, for a malformed pattern. */
    public static BeanPattern parse(String property, String text) {
        if (property.equals("cputimed.exclude") && ROUTE.matcher(text).matches()) {
            return new BeanPattern(property, text, false, text, null);
        }
        boolean byAnnotation = text.startsWith("@");
        String[] parts = text.substring(byAnnotation ? 1 : 0).split("#", -1);
        if (parts.length > 2
                || !Arrays.stream(parts[0].split("\\.", -1)).allMatch(NAME.asMatchPredicate())
                || (parts.length == 2 && !NAME.matcher(parts[1]).matches())) {
            throw new IllegalArgumentException(
                    "A pattern is a class or package name, or '@' and an annotation's name, optionally"
                            + " followed by '#' and a method name. '*' matches any characters, and commas separate patterns."
                            + " Examples: com.acme.*Service, com.acme.Pricing#quote*, @org.springframework.stereotype.Service");
        }
        return new BeanPattern(property, text, byAnnotation, parts[0], parts.length == 2 ? parts[1] : null);
    }

    /** False only if no method of the class can match. */
    public boolean mayMatch(Class<?> userClass) {
        return byAnnotation || matchesName(userClass);
    }

    public boolean matches(BeanType bean, BeanMethod candidate) {
        return matchesMethod(candidate.method().getName())
                && (byAnnotation
                        ? bean.annotationTypes(candidate).anyMatch(this::matchesName)
                        : matchesName(bean.userClass()));
    }

    /** For a timer that is no bean's method. */
    public boolean matches(TimerId id) {
        if (type.contains(" ")) {
            return PatternMatchUtils.simpleMatch(type, id.name());
        }
        return !byAnnotation && matchesName(id.className()) && matchesMethod(id.method());
    }

    public boolean matchesMethod(String name) {
        return method == null || PatternMatchUtils.simpleMatch(method, name);
    }

    public boolean isByAnnotation() {
        return byAnnotation;
    }

    /** What comes before the {@code #}. */
    public String typePart() {
        return byAnnotation ? "@" + type : type;
    }

    public @Nullable String methodPart() {
        return method;
    }

    /** How notes and warnings name it. */
    public String subject() {
        return "The pattern '" + text + "' in " + property;
    }

    /** A nested class may be written with a dot or a dollar sign. A package stands for all that is below it. */
    private boolean matchesName(Class<?> candidate) {
        return matchesName(candidate.getName());
    }

    public boolean matchesName(String name) {
        return PatternMatchUtils.simpleMatch(type, name)
                || PatternMatchUtils.simpleMatch(type, name.replace('$', '.'))
                || (name.startsWith(type) && name.startsWith(".", type.length()));
    }

    @Override
    public String toString() {
        return text;
    }
}
