package io.github.cputimed.autoconfigure.internal.select;

import io.github.cputimed.CpuTimed;
import io.github.cputimed.internal.ledger.Ledger;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;

/** The application's timed and skipped methods, gathered as its beans are created. */
public final class Inventory implements SmartInitializingSingleton {

    private final Selection selection;
    private final ConfigurableListableBeanFactory beans;
    private final Supplier<Ledger> ledger;
    private final Consumer<String> log;
    private final Map<Class<?>, Plan> plans = new ConcurrentHashMap<>();
    private final Map<Review, Boolean> reviews = new ConcurrentHashMap<>();
    private final Set<Skipped> skipped = Collections.synchronizedSet(new LinkedHashSet<>());
    private final Queue<MethodSpec> undeclared = new ConcurrentLinkedQueue<>();
    private volatile boolean started;

    private record Review(Class<?> beanClass, Proxying proxying) {}

    public Inventory(
            Selection selection, ConfigurableListableBeanFactory beans, Supplier<Ledger> ledger, Consumer<String> log) {
        this.selection = selection;
        this.beans = beans;
        this.ledger = ledger;
        this.log = log;
    }

    public Ledger ledger() {
        return ledger.get();
    }

    /**
     * Whether the bean should get a proxy. Notes its timers, and warns of what cannot be timed.
     *
     * @throws IllegalStateException during start-up, for a mistake in the bean's tags
     */
    public boolean shouldProxy(String beanName, Class<?> beanClass) {
        RootBeanDefinition definition = beans.containsBeanDefinition(beanName)
                        && beans.getMergedBeanDefinition(beanName) instanceof RootBeanDefinition root
                ? root
                : null;
        Method factoryMethod = definition == null ? null : definition.getResolvedFactoryMethod();
        CpuTimed factoryAnnotation = factoryMethod == null ? null : selection.annotationOf(factoryMethod);
        if (factoryAnnotation == null && !selection.mayChooseFrom(beanClass)) {
            return false;
        }
        Plan plan = planFor(beanName, beanClass, factoryAnnotation);
        if (plan.choices().isEmpty()
                || (!plan.annotated()
                        && definition != null
                        && Infrastructure.isInfrastructureBean(definition, factoryMethod))) {
            return false;
        }
        boolean proxy = reviews.computeIfAbsent(
                new Review(beanClass, Proxying.predict(beans, beanName, beanClass)),
                review -> review(plan, review.proxying));
        declareTimers();
        return proxy;
    }

    public @Nullable MethodSpec specFor(Method invoked, Class<?> beanClass) {
        return plan(beanClass).specFor(invoked);
    }

    public List<Skipped> skipped() {
        synchronized (skipped) {
            return List.copyOf(skipped);
        }
    }

    /** Looks at lazy beans too, so that their series exist and their mistakes stop start-up, not a request. */
    @Override
    public void afterSingletonsInstantiated() {
        for (String name : beans.getBeanDefinitionNames()) {
            Class<?> type = typeIfUncreated(name);
            if (type == null) {
                continue;
            }
            if (Modifier.isAbstract(type.getModifiers())) {
                checkTags(plan(type));
            } else {
                shouldProxy(name, type);
            }
        }
        started = true;
        selection.unusedPatternWarnings().forEach(log);
    }

    private @Nullable Class<?> typeIfUncreated(String name) {
        try {
            return beans.containsSingleton(name)
                            || beans.getBeanDefinition(name).isAbstract()
                    ? null
                    : beans.getType(name, false);
        } catch (BeansException | LinkageError brokenButPerhapsNeverUsed) {
            return null;
        }
    }

    /** Interceptors know a bean only by its class, so a class has one plan. */
    private Plan planFor(String beanName, Class<?> beanClass, @Nullable CpuTimed factoryAnnotation) {
        Plan plan = plan(beanClass);
        if (Objects.equals(factoryAnnotation, plan.factoryAnnotation())) {
            return plan;
        }
        if (factoryAnnotation == null) {
            return plan(beanClass, null).choices().isEmpty() ? Plan.EMPTY : plan;
        }
        if (plan.factoryAnnotation() != null) {
            skip(plan, null, "Bean '" + beanName + "' has another @CpuTimed than an earlier bean of the same class.");
            return Plan.EMPTY;
        }
        plan = plan(beanClass, factoryAnnotation);
        plans.put(beanClass, plan);
        reviews.keySet().removeIf(review -> review.beanClass == beanClass);
        return plan;
    }

    private Plan plan(Class<?> beanClass) {
        return plans.computeIfAbsent(beanClass, type -> plan(type, null));
    }

    private Plan plan(Class<?> beanClass, @Nullable CpuTimed factoryAnnotation) {
        try {
            return selection.plan(beanClass, factoryAnnotation);
        } catch (IllegalStateException | LinkageError | TypeNotPresentException unreadable) {
            // Its methods mention a class that is missing, so it could not be proxied either.
            return Plan.EMPTY;
        }
    }

    private boolean review(Plan plan, Proxying proxying) {
        checkTags(plan);
        String classObstacle = proxying.obstacle(plan.type());
        if (classObstacle != null) {
            skip(plan, null, classObstacle);
            return false;
        }
        boolean any = false;
        for (Plan.Choice choice : plan.choices().values()) {
            String obstacle = proxying.obstacle(choice.source());
            if (obstacle == null) {
                undeclared.add(choice.spec());
                any = true;
            } else {
                skip(plan, choice.spec().id().method(), obstacle);
            }
        }
        return any;
    }

    private void checkTags(Plan plan) {
        if (!started && !plan.problems().isEmpty()) {
            throw new IllegalStateException(String.join(" ", plan.problems()));
        }
        plan.problems().forEach(problem -> log.accept(problem + " The tag is ignored."));
    }

    private void skip(Plan plan, @Nullable String method, String reason) {
        Skipped entry = new Skipped(plan.type().userClass().getName(), method, reason);
        if (skipped.add(entry)) {
            log.accept(entry.warning());
        }
    }

    /** This also creates the ledger, so that no timed call has to ask the bean factory for it. */
    private void declareTimers() {
        for (MethodSpec spec = undeclared.poll(); spec != null; spec = undeclared.poll()) {
            spec.baseSeries(ledger()).sink().declare();
        }
    }
}
