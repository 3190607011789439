package io.github.cputimed.autoconfigure.internal.methods.skipped;

import io.github.cputimed.autoconfigure.internal.methods.beans.BeanDefinitions;
import io.github.cputimed.autoconfigure.internal.methods.beans.BeanType;
import io.github.cputimed.autoconfigure.internal.methods.beans.InfrastructureBeans;
import io.github.cputimed.autoconfigure.internal.methods.patterns.BeanPattern;
import io.github.cputimed.autoconfigure.internal.methods.patterns.PatternMatch;
import io.github.cputimed.autoconfigure.internal.methods.patterns.PatternSuggestions;
import io.github.cputimed.autoconfigure.internal.methods.selection.MethodSelector;
import io.github.cputimed.autoconfigure.internal.notes.Notebook;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;

/** Explains the patterns that have no effect. It looks at the beans only if there is one. */
public final class UnusedPatterns {
    private final MethodSelector selection;
    private final List<BeanType> infrastructure = new ArrayList<>();
    private final Map<String, BeanType> application = new TreeMap<>();

    private UnusedPatterns(MethodSelector selection, ConfigurableListableBeanFactory beans) {
        this.selection = selection;
        for (String name : beans.getBeanDefinitionNames()) {
            Class<?> beanClass = BeanDefinitions.classOf(beans, name);
            if (beanClass != null) {
                BeanType type = BeanType.of(beanClass);
                if (type.isInfrastructure(beanClass)
                        || InfrastructureBeans.isInfrastructureBean(BeanDefinitions.find(beans, name))) {
                    infrastructure.add(type);
                } else {
                    application.put(name, type);
                }
            }
        }
    }

    public static void report(
            MethodSelector selection,
            ConfigurableListableBeanFactory beans,
            Notebook notebook,
            Log log,
            boolean moreMayBeExcluded) {
        List<BeanPattern> idle = Stream.concat(selection.include().stream(), selection.exclude().stream())
                .filter(pattern -> !notebook.isSettled(pattern.subject()))
                .toList();
        if (idle.isEmpty()) {
            return;
        }
        UnusedPatterns patterns = new UnusedPatterns(selection, beans);
        for (BeanPattern pattern : idle) {
            if (moreMayBeExcluded && selection.exclude().contains(pattern)) {
                notebook.note(
                        pattern.subject(),
                        "It has matched nothing so far."
                                + new PatternSuggestions(patterns.application).adviceFor(pattern));
                continue;
            }
            String reason =
                    selection.include().contains(pattern) ? patterns.ofInclude(pattern) : patterns.ofExclude(pattern);
            if (notebook.note(pattern.subject(), "It " + reason)) {
                log.warn(pattern.subject() + " " + reason);
            }
        }
    }

    private String ofExclude(BeanPattern pattern) {
        return "matches no method that would be timed." + new PatternSuggestions(application).adviceFor(pattern);
    }

    private String ofInclude(BeanPattern pattern) {
        List<PatternMatch> matches =
                PatternMatch.all(pattern, application.values()).toList();
        List<PatternMatch> chosen =
                matches.stream().filter(PatternMatch::isPublic).toList();
        if (!chosen.isEmpty()) {
            return chosen.stream()
                            .anyMatch(
                                    match -> MethodSelector.matching(selection.exclude(), match.type(), match.method())
                                            .isEmpty())
                    ? "matches nothing that a proxy can time. What it passes over is listed as skipped."
                    : "matches nothing that cputimed.exclude leaves in.";
        }
        String none = "matches no public method of an application bean.";
        if (!matches.isEmpty()) {
            return none + " Patterns do not choose others, such as " + matches.get(0) + ".";
        }
        String advice = new PatternSuggestions(application).adviceFor(pattern);
        Optional<PatternMatch> framework =
                PatternMatch.all(pattern, infrastructure).findFirst();
        if (framework.isPresent()) {
            return none + " It names only infrastructure, such as "
                    + framework.get().type().userClass().getName()
                    + ", which patterns never choose. Time the code that calls it." + advice;
        }
        boolean isOnlyAClass = advice.isEmpty()
                && application.values().stream().noneMatch(type -> pattern.mayMatch(type.userClass()))
                && ClassUtils.isPresent(pattern.typePart(), null);
        return none + (isOnlyAClass ? " The class exists, but no bean is of it." : advice);
    }
}
