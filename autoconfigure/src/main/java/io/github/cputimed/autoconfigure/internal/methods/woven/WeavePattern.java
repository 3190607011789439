package io.github.cputimed.autoconfigure.internal.methods.woven;

import io.github.cputimed.agent.internal.weave.Names;
import io.github.cputimed.agent.internal.weave.Outline;
import io.github.cputimed.autoconfigure.internal.methods.patterns.BeanPattern;
import io.github.cputimed.internal.timers.TimerId;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;

/** One entry of {@code cputimed.weave}. Without a method part it means the public methods, and with one any method. */
final class WeavePattern {

    /** The leading names that can only be packages. */
    private static final Pattern PACKAGES = Pattern.compile("^([a-z_][^.*]*+\\.)*+");

    private final BeanPattern pattern;

    /** Throws {@link IllegalArgumentException} for code that is never woven. */
    WeavePattern(BeanPattern pattern) {
        this.pattern = pattern;
        String refused = Names.refusedPackage(pattern.typePart() + ".");
        if (refused != null && !pattern.isByAnnotation()) {
            throw new IllegalArgumentException(
                    "Nothing in " + refused + "* is woven, as it belongs to the JDK or timing itself"
                            + " runs on it. Name the code that calls it.");
        }
        // Loads the classes that matching needs.
        boolean unused = pattern.matchesName("");
    }

    boolean mayMatch(String className) {
        return pattern.isByAnnotation() || pattern.matchesName(className);
    }

    boolean names(TimerId id) {
        return pattern.matches(id);
    }

    boolean matches(String className, List<String> annotations, Outline.Member method) {
        String methodPart = pattern.methodPart();
        if (!method.hasBody()
                || !pattern.matchesMethod(method.name())
                || (method.isSynthetic() && !method.name().equals(methodPart))) {
            return false;
        }
        boolean covered = methodPart != null || method.isPublicOperation();
        return pattern.isByAnnotation()
                ? anyMatches(method.annotations()) || (covered && anyMatches(annotations))
                : covered && pattern.matchesName(className);
    }

    /** The methods in each class that has any: among those that are loaded, and those in its package on the class path. */
    Map<String, Integer> count(ClassLoader loader, List<Class<?>> loaded) {
        Map<String, ClassLoader> candidates = new HashMap<>();
        onTheClassPath(loader).forEach(name -> candidates.put(name, loader));
        loaded.forEach(type -> candidates.put(type.getName(), type.getClassLoader()));
        Map<String, Integer> counts = new HashMap<>();
        candidates.forEach((name, from) -> {
            Outline type = Outline.of(from, name);
            if (type != null) {
                type.methods().stream()
                        .filter(method -> matches(name, type.annotations(), method))
                        .forEach(method -> counts.merge(name, 1, Integer::sum));
            }
        });
        return counts;
    }

    private List<String> onTheClassPath(ClassLoader loader) {
        Matcher packages = PACKAGES.matcher(pattern.typePart());
        String folder = packages.find() ? packages.group().replace('.', '/') : "";
        List<String> names = new ArrayList<>(List.of(pattern.typePart()));
        try {
            Resource[] files = folder.isEmpty()
                    ? new Resource[0]
                    : new PathMatchingResourcePatternResolver(loader)
                            .getResources("classpath*:" + folder + "**/*.class");
            for (Resource file : files) {
                String path = URLDecoder.decode(file.getURL().toString(), StandardCharsets.UTF_8);
                names.add(path.substring(path.lastIndexOf("/" + folder) + 1, path.length() - ".class".length())
                        .replace('/', '.'));
            }
        } catch (IOException unreadable) {
            throw new IllegalArgumentException("The class path cannot be read: " + unreadable, unreadable);
        }
        return names.stream()
                .filter(name -> pattern.matchesName(name) && Names.mayBeWoven(name))
                .toList();
    }

    private boolean anyMatches(List<String> annotations) {
        for (String annotation : annotations) {
            if (pattern.matchesName(annotation)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public String toString() {
        return pattern.toString();
    }
}
