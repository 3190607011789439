package io.github.cputimed.autoconfigure.internal.methods.inventory;

import io.github.cputimed.autoconfigure.internal.methods.beans.BeanType;
import io.github.cputimed.autoconfigure.internal.methods.beans.SelfCalls;
import io.github.cputimed.autoconfigure.internal.methods.selection.MethodSpec;
import io.github.cputimed.autoconfigure.internal.methods.selection.SelectedBy;
import io.github.cputimed.autoconfigure.internal.methods.selection.TimingPlan;
import io.github.cputimed.autoconfigure.internal.methods.selection.TimingPlanCache;
import io.github.cputimed.autoconfigure.internal.notes.Notebook;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Which of a plan's methods the agent times, and what to say of those that it could. */
public final class WovenChoices {

    private static final String SELF_CALL =
            "Its own class calls it, and no proxy sees those calls. The agent would see them.";

    private final AgentCoverage agent;
    private final TimingPlanCache plans;
    private final Notebook notebook;

    /** How a method is timed. With {@code onlyOnItsBean} the annotation is a {@code @Bean} method's, and speaks of one object. */
    public record Choice(MethodSpec spec, boolean isAnnotated, boolean onlyOnItsBean) {}

    WovenChoices(AgentCoverage agent, TimingPlanCache plans, Notebook notebook) {
        this.agent = agent;
        this.plans = plans;
        this.notebook = notebook;
    }

    /** What is asked for where this very method runs on an object of this class, be it a bean or not. */
    public @Nullable Choice find(Method method, Class<?> receiver) {
        TimingPlan plan = plans.ofAny(receiver);
        TimingPlan.Choice choice = plan.choices().get(method);
        if (choice == null) {
            return null;
        }
        if (!plan.problems().isEmpty()) {
            notebook.note(
                    plan.type().userClass().getName(), String.join(" ", plan.problems()) + " The tag is ignored.");
        }
        return new Choice(
                choice.spec(),
                plan.isAnnotated(method),
                plan.factoryAnnotation() != null
                        && plan.isAnnotated(method)
                        && !plans.make(receiver, null).isAnnotated(method));
    }

    /** The annotated methods that the agent times. */
    Set<Method> weave(TimingPlan plan, boolean isSingleton) {
        if (!agent.isOn() || (!isSingleton && plan.factoryAnnotation() != null)) {
            return Set.of();
        }
        List<Method> annotated = plan.choices().keySet().stream()
                .filter(method -> plan.isAnnotated(method) && hasABody(method))
                .toList();
        return agent.weave(annotated);
    }

    /** For methods that a proxy alone times. Their class is read only when somebody asks for the notes. */
    void noteSelfCalls(BeanType type, List<Method> annotated) {
        if (!agent.isOn() && !annotated.isEmpty()) {
            notebook.later(() -> SelfCalls.among(annotated, type.hierarchy())
                    .forEach(method -> notebook.note(type.userClass().getName() + "." + method.getName(), SELF_CALL)));
        }
    }

    /** A sentence to follow the reason why a proxy cannot time these. */
    String adviceFor(List<TimingPlan.Choice> skipped) {
        List<TimingPlan.Choice> weavable = skipped.stream()
                .filter(choice -> hasABody(choice.spec().method()))
                .toList();
        if (weavable.isEmpty()) {
            return "";
        }
        if (weavable.stream().anyMatch(choice -> choice.asked() == SelectedBy.BY_ANNOTATION)) {
            return agent.isOn() ? "" : " The agent would time it.";
        }
        return agent.isOn() ? " cputimed.weave can time it." : " With the agent, cputimed.weave can time it.";
    }

    private static boolean hasABody(Method method) {
        return (method.getModifiers() & (Modifier.ABSTRACT | Modifier.NATIVE)) == 0
                && method.getDeclaringClass().getClassLoader() != null;
    }
}
