package io.github.cputimed.autoconfigure.internal.methods.patterns;

import io.github.cputimed.autoconfigure.internal.methods.beans.BeanMethod;
import io.github.cputimed.autoconfigure.internal.methods.beans.BeanType;
import java.util.Collection;
import java.util.stream.Stream;

/** A method that a pattern names, whether or not it can be timed. */
public record PatternMatch(BeanType type, BeanMethod method) {
    public static Stream<PatternMatch> all(BeanPattern pattern, Collection<BeanType> types) {
        return types.stream()
                .filter(type -> pattern.mayMatch(type.userClass()))
                .flatMap(PatternMatch::allOf)
                .filter(match -> pattern.matches(match.type, match.method));
    }

    static Stream<PatternMatch> allOf(BeanType type) {
        try {
            return type.methods().stream().map(method -> new PatternMatch(type, method));
        } catch (LinkageError | IllegalStateException mentionsAMissingClass) {
            return Stream.empty();
        }
    }

    public boolean isPublic() {
        return method.isPublicOperation();
    }

    @Override
    public String toString() {
        return type.userClass().getName() + "." + method.method().getName();
    }
}
