package io.github.cputimed.autoconfigure.internal.methods.inventory;

import io.github.cputimed.CpuTimed;
import io.github.cputimed.autoconfigure.internal.methods.beans.BeanDefinitions;
import io.github.cputimed.autoconfigure.internal.methods.beans.BeanType;
import io.github.cputimed.autoconfigure.internal.methods.beans.InfrastructureBeans;
import io.github.cputimed.autoconfigure.internal.methods.proxies.ProxyHazards;
import io.github.cputimed.autoconfigure.internal.methods.proxies.ProxyKind;
import io.github.cputimed.autoconfigure.internal.methods.proxies.ProxySideEffects;
import io.github.cputimed.autoconfigure.internal.methods.selection.MethodSelector;
import io.github.cputimed.autoconfigure.internal.methods.selection.MethodSpec;
import io.github.cputimed.autoconfigure.internal.methods.selection.SelectedBy;
import io.github.cputimed.autoconfigure.internal.methods.selection.TimingPlan;
import io.github.cputimed.autoconfigure.internal.methods.selection.TimingPlanCache;
import io.github.cputimed.autoconfigure.internal.methods.skipped.SkipLog;
import io.github.cputimed.autoconfigure.internal.methods.skipped.UnusedPatterns;
import io.github.cputimed.autoconfigure.internal.notes.Notebook;
import io.github.cputimed.autoconfigure.internal.notes.Skipped;
import io.github.cputimed.internal.timers.TimerId;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.commons.logging.Log;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.Advised;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;

/** The application's timed and skipped methods, gathered as its beans are created. */
public final class TimedMethodInventory {
    private final MethodSelector selection;
    private final ConfigurableListableBeanFactory beans;
    private final Declarations declarations;
    private final Notebook notebook;
    private final Log log;
    private final TimingPlanCache plans;
    private final SkipLog skips;
    private final WovenChoices woven;
    private final Map<Review, Verdict> verdicts = new ConcurrentHashMap<>();
    private final Set<String> timedAtTheirScopedProxy = ConcurrentHashMap.newKeySet();
    private final Set<String> timed = ConcurrentHashMap.newKeySet();
    private final Queue<TimingPlan.Choice> undeclared = new ConcurrentLinkedQueue<>();
    private volatile boolean anyHazard;
    private volatile boolean started;

    /** Is told of each timed method before its first call. */
    public interface Declarations {
        void declare(MethodSpec spec, boolean withMeters);
    }

    private record Review(
            Class<?> beanClass,
            @Nullable CpuTimed factoryAnnotation,
            ProxyKind proxying,
            boolean isNew,
            boolean isPrototype,
            boolean isSingleton) {}

    /** @param hazard why the class as a whole takes no new proxy */
    private record Verdict(boolean timed, @Nullable Skipped hazard) {
        static final Verdict NOT_CHOSEN = new Verdict(false, null);
    }

    public TimedMethodInventory(
            MethodSelector selection,
            ConfigurableListableBeanFactory beans,
            Declarations declarations,
            AgentCoverage agent,
            Notebook notebook,
            Log log) {
        this.selection = selection;
        this.beans = beans;
        this.declarations = declarations;
        this.notebook = notebook;
        this.log = log;
        this.plans = new TimingPlanCache(selection);
        this.skips = new SkipLog(notebook, log);
        this.woven = new WovenChoices(agent, plans, notebook);
    }

    /**
     * Whether the bean should get a proxy. Spring asks this while it matches pointcuts, so it must create no bean.
     *
     * @throws IllegalStateException during start-up, for a mistake in the bean's tags
     */
    public boolean shouldProxy(String beanName, Class<?> beanClass) {
        return !timedAtTheirScopedProxy.contains(beanName) && verdict(beanName, beanClass, null).timed;
    }

    /** As {@link #shouldProxy}, for a bean that has not been created. */
    public boolean isChosen(String beanName) {
        Class<?> type = BeanDefinitions.classOf(beans, beanName);
        return type != null && shouldProxy(beanName, type);
    }

    /** Whether a bean that a new proxy would break should be timed on the one that it got for another reason. */
    public boolean shouldJoin(String beanName, Advised proxy) {
        Class<?> beanClass = anyHazard ? proxy.getTargetClass() : null;
        if (beanClass == null || timedAtTheirScopedProxy.contains(beanName)) {
            return false;
        }
        Skipped hazard = verdict(beanName, beanClass, null).hazard;
        if (hazard == null) {
            return false;
        }
        skips.remove(hazard);
        return verdict(beanName, beanClass, ProxyKind.of(proxy)).timed;
    }

    /** Whether a scoped bean should be timed on its scoped proxy, so that what its scope stores is the plain object. */
    public boolean shouldJoinScoped(String targetName, Advised proxy) {
        Class<?> beanClass = beans.containsBeanDefinition(targetName) ? beans.getType(targetName, false) : null;
        boolean join = beanClass != null
                && (Serializable.class.isAssignableFrom(beanClass)
                        || "session".equals(beans.getBeanDefinition(targetName).getScope()))
                && verdict(targetName, beanClass, ProxyKind.of(proxy)).timed;
        if (join) {
            timedAtTheirScopedProxy.add(targetName);
        }
        return join;
    }

    public @Nullable MethodSpec specFor(Method invoked, Class<?> beanClass) {
        return plans.of(beanClass).specFor(invoked);
    }

    public WovenChoices woven() {
        return woven;
    }

    public boolean isAnnotatedByItsFactory(String beanName) {
        return factoryAnnotationOf(BeanDefinitions.find(beans, beanName)) != null;
    }

    /** Whether a proxy or the agent times a method of this name, in a bean of this class or one that inherits it from there. */
    public boolean isTimed(String className, String method) {
        return timed.contains(key(className, method));
    }

    public void logSkipped() {
        skips.flush();
    }

    /** Gives the methods chosen so far their series. This starts the engine, so that no timed call has to. */
    public void declareTimers() {
        for (TimingPlan.Choice choice = undeclared.poll(); choice != null; choice = undeclared.poll()) {
            declarations.declare(choice.spec(), choice.asked() != SelectedBy.NOT);
        }
    }

    /** Looks at lazy beans too, so that their series exist and their mistakes stop start-up, not a request. */
    public void finishStartUp(boolean moreMayBeExcluded) {
        for (String name : beans.getBeanDefinitionNames()) {
            Class<?> type = beans.containsSingleton(name) ? null : BeanDefinitions.classOf(beans, name);
            if (type == null) {
                continue;
            }
            if (Modifier.isAbstract(type.getModifiers())) {
                checkTags(plans.of(type));
            } else {
                shouldProxy(name, type);
            }
        }
        started = true;
        declareTimers();
        skips.flush();
        skips.summarise();
        UnusedPatterns.report(selection, beans, notebook, log, moreMayBeExcluded);
    }

    /** @param existing the kind of proxy that the bean has already, or null to ask about a new one */
    private Verdict verdict(String beanName, Class<?> beanClass, @Nullable ProxyKind existing) {
        TimingPlan plan = planOf(beanName, beanClass);
        if (plan.choices().isEmpty()) {
            return Verdict.NOT_CHOSEN;
        }
        RootBeanDefinition definition = BeanDefinitions.find(beans, beanName);
        ProxyKind proxying = existing != null ? existing : ProxyKind.predict(beans, beanName, beanClass);
        return verdicts.computeIfAbsent(
                new Review(
                        beanClass,
                        plan.factoryAnnotation(),
                        proxying,
                        existing == null,
                        definition != null && definition.isPrototype(),
                        definition == null || definition.isSingleton()),
                review -> review(plan, review));
    }

    private TimingPlan planOf(String beanName, Class<?> beanClass) {
        RootBeanDefinition definition = BeanDefinitions.find(beans, beanName);
        CpuTimed factoryAnnotation = factoryAnnotationOf(definition);
        if (factoryAnnotation == null && !selection.mayChooseFrom(beanClass)) {
            return TimingPlan.EMPTY;
        }
        TimingPlan plan = plans.ofBean(beanClass, factoryAnnotation);
        if (plan == null) {
            String reason = "Bean '" + beanName + "' has another @CpuTimed than an earlier bean of the same class.";
            skips.add(
                    new Skipped(BeanType.of(beanClass).userClass().getName(), null, reason), SelectedBy.BY_ANNOTATION);
            return TimingPlan.EMPTY;
        }
        plan.excludedBy().forEach(pattern -> notebook.settle(pattern.subject()));
        return plan.asked() != SelectedBy.BY_ANNOTATION && InfrastructureBeans.isInfrastructureBean(definition)
                ? TimingPlan.EMPTY
                : plan;
    }

    private Verdict review(TimingPlan plan, Review review) {
        checkTags(plan);
        String className = plan.type().userClass().getName();
        Set<Method> wovenMethods = woven.weave(plan, review.isSingleton);
        List<TimingPlan.Choice> left = new ArrayList<>();
        for (TimingPlan.Choice choice : plan.choices().values()) {
            Method method = choice.spec().method();
            if (!wovenMethods.contains(method)) {
                left.add(choice);
            } else if (!Modifier.isStatic(method.getModifiers())
                    || method.getDeclaringClass() == plan.type().userClass()) {
                admit(choice);
            }
        }
        String reason = review.isNew && !BeanType.isGenerated(review.beanClass) ? hazardOf(plan, review) : null;
        if (reason != null) {
            Skipped hazard = new Skipped(className, null, reason + woven.adviceFor(left));
            left.stream()
                    .map(TimingPlan.Choice::asked)
                    .max(Comparator.naturalOrder())
                    .ifPresent(asked -> skips.add(hazard, asked));
            anyHazard = true;
            return new Verdict(false, hazard);
        }
        List<Method> proxied = new ArrayList<>();
        for (TimingPlan.Choice choice : plan.choices().values()) {
            String obstacle = review.proxying.obstacle(choice.source());
            if (obstacle == null) {
                admit(choice);
                proxied.add(choice.spec().method());
            } else if (!wovenMethods.contains(choice.spec().method())) {
                skips.add(
                        new Skipped(
                                className, choice.spec().id().method(), obstacle + woven.adviceFor(List.of(choice))),
                        choice.asked());
            }
        }
        woven.noteSelfCalls(
                plan.type(), proxied.stream().filter(plan::isAnnotated).toList());
        return new Verdict(!proxied.isEmpty(), null);
    }

    private void admit(TimingPlan.Choice choice) {
        TimerId id = choice.spec().id();
        undeclared.add(choice);
        timed.add(key(id.className(), id.method()));
        timed.add(key(choice.spec().method().getDeclaringClass().getName(), id.method()));
        choice.includedBy().forEach(pattern -> notebook.settle(pattern.subject()));
    }

    private @Nullable CpuTimed factoryAnnotationOf(@Nullable RootBeanDefinition definition) {
        Method factoryMethod = definition == null ? null : definition.getResolvedFactoryMethod();
        return factoryMethod == null ? null : selection.annotationOf(factoryMethod);
    }

    private @Nullable String hazardOf(TimingPlan plan, Review review) {
        String hazard = ProxyHazards.of(plan.type(), review.proxying, plan.asked());
        if (hazard != null || plan.asked() != SelectedBy.NOT) {
            return hazard;
        }
        return review.isPrototype
                ? ProxySideEffects.explain("a prototype is an object that the application handles itself")
                : ProxySideEffects.of(plan.type(), review.proxying, selection::isOwn);
    }

    private static String key(String className, String method) {
        return className.replace('$', '.') + "#" + method;
    }

    private void checkTags(TimingPlan plan) {
        if (!started && !plan.problems().isEmpty()) {
            throw new IllegalStateException(String.join(" ", plan.problems()));
        }
        plan.problems().forEach(problem -> log.warn(problem + " The tag is ignored."));
    }
}
