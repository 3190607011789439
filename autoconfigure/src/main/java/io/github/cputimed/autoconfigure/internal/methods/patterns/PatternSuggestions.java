package io.github.cputimed.autoconfigure.internal.methods.patterns;

import io.github.cputimed.autoconfigure.internal.methods.beans.BeanType;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.PatternMatchUtils;

/** Finds the pattern that the author of one that matches nothing probably meant. It offers only what would match. */
public final class PatternSuggestions {
    private static final int MOST_TYPOS = 2;

    private final Collection<BeanType> beans;
    /** What people write, in lower case, with the pattern that means it. */
    private final Map<String, String> meanings = new TreeMap<>();

    public PatternSuggestions(Map<String, BeanType> beansByName) {
        this.beans = beansByName.values();
        beans.forEach(type -> learn(type.userClass(), type.userClass().getName()));
        beansByName.forEach(this::learn);
    }

    /** A sentence with a leading space, or nothing. */
    public String adviceFor(BeanPattern pattern) {
        String type = pattern.typePart();
        if (type.contains(" ")) {
            return "";
        }
        String method = pattern.methodPart();
        int dot = type.lastIndexOf('.');
        Stream<String> dotForHash = method == null && dot > 0
                ? candidates(type.substring(0, dot), type.substring(dot + 1))
                : Stream.empty();
        return Stream.concat(candidates(type, method), dotForHash)
                .findFirst()
                .filter(spelling -> !spelling.equals(pattern.toString()))
                .map(spelling -> " Write '" + spelling + "'.")
                .orElse("");
    }

    private void learn(String beanName, BeanType type) {
        String className = type.userClass().getName();
        meanings.putIfAbsent(lower(beanName), className);
        type.hierarchy().forEach(supertype -> learn(supertype, className));
        for (int dot = className.indexOf('.'); dot > 0; dot = className.indexOf('.', dot + 1)) {
            meanings.put(lower(className.substring(0, dot)), className.substring(0, dot));
        }
        PatternMatch.allOf(type)
                .filter(PatternMatch::isPublic)
                .flatMap(match -> type.annotationTypes(match.method()))
                .distinct()
                .forEach(annotation -> learn(annotation, "@" + annotation.getName()));
    }

    private void learn(Class<?> type, String meaning) {
        meanings.putIfAbsent(lower(type.getName()), meaning);
        meanings.putIfAbsent(lower(type.getSimpleName()), meaning);
    }

    private Stream<String> candidates(String type, @Nullable String method) {
        String bare = type.replaceAll("^@|\\.\\*$", "");
        Stream<String> looser = Stream.of("*." + bare, bare + ".*", "*." + bare + ".*");
        Stream<String> nearest =
                nearest(lower(bare), meanings.keySet()).stream().map(meanings::get);
        Stream<String> elsewhere = Stream.ofNullable(meanings.get(lower(bare.substring(bare.lastIndexOf('.') + 1))));
        return Stream.of(Stream.of(type), nearest, looser, elsewhere)
                .flatMap(each -> each)
                .flatMap(spelling -> withMethod(spelling, method));
    }

    private Stream<String> withMethod(String type, @Nullable String method) {
        List<String> names = PatternMatch.all(BeanPattern.parse("", type), beans)
                .filter(PatternMatch::isPublic)
                .map(match -> match.method().method().getName())
                .toList();
        if (method == null) {
            return names.isEmpty() ? Stream.empty() : Stream.of(type);
        }
        boolean matches = names.stream().anyMatch(name -> PatternMatchUtils.simpleMatch(method, name));
        return (matches ? Optional.of(method) : nearest(method, names)).stream().map(name -> type + "#" + name);
    }

    private static Optional<String> nearest(String word, Collection<String> known) {
        int allowed = Math.min(MOST_TYPOS, word.length() / 2);
        return known.stream()
                .filter(each -> Math.abs(each.length() - word.length()) <= allowed && typos(word, each) <= allowed)
                .min(Comparator.comparingInt(each -> typos(word, each)));
    }

    /** The fewest characters to add, drop or replace. */
    private static int typos(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }

    private static String lower(String name) {
        return name.toLowerCase(Locale.ROOT).replace('$', '.');
    }
}
