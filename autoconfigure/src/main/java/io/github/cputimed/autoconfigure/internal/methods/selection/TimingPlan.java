package io.github.cputimed.autoconfigure.internal.methods.selection;

import io.github.cputimed.CpuTimed;
import io.github.cputimed.autoconfigure.internal.methods.beans.BeanMethod;
import io.github.cputimed.autoconfigure.internal.methods.beans.BeanType;
import io.github.cputimed.autoconfigure.internal.methods.patterns.BeanPattern;
import java.lang.reflect.Method;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the annotations and patterns ask for in one class, whether or not a proxy can deliver it.
 *
 * @param excludedBy the patterns that took out a method that would be timed
 * @param factoryAnnotation the annotation of the {@code @Bean} method that this plan was made for
 * @param problems mistakes in the tags
 */
public record TimingPlan(
        BeanType type,
        Map<Method, Choice> choices,
        Set<BeanPattern> excludedBy,
        @Nullable CpuTimed factoryAnnotation,
        List<String> problems) {

    public static final TimingPlan EMPTY =
            new TimingPlan(BeanType.of(Object.class), Map.of(), Set.of(), null, List.of());

    public record Choice(BeanMethod source, MethodSpec spec, SelectedBy asked, List<BeanPattern> includedBy) {}

    public SelectedBy asked() {
        return choices.values().stream()
                .map(Choice::asked)
                .max(Comparator.naturalOrder())
                .orElse(SelectedBy.NOT);
    }

    @Nullable
    public MethodSpec specFor(Method invoked) {
        Choice choice = choices.isEmpty() ? null : choices.get(type.implementation(invoked));
        return choice == null ? null : choice.spec;
    }

    public boolean isAnnotated(Method implementation) {
        Choice choice = choices.get(implementation);
        return choice != null && choice.asked == SelectedBy.BY_ANNOTATION;
    }
}
