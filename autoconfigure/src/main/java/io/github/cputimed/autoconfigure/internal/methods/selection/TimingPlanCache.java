package io.github.cputimed.autoconfigure.internal.methods.selection;

import io.github.cputimed.CpuTimed;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** The plan of each class. Interceptors know a bean only by its class, so a class has one plan. */
public final class TimingPlanCache {
    private final MethodSelector selection;
    private final Map<Class<?>, TimingPlan> plans = new ConcurrentHashMap<>();

    public TimingPlanCache(MethodSelector selection) {
        this.selection = selection;
    }

    public TimingPlan of(Class<?> beanClass) {
        return plans.computeIfAbsent(ClassUtils.getUserClass(beanClass), type -> make(type, null));
    }

    /** Null if an earlier bean of the class was made by a method with another annotation. */
    @Nullable
    public TimingPlan ofBean(Class<?> beanClass, @Nullable CpuTimed factoryAnnotation) {
        TimingPlan plan = of(beanClass);
        if (Objects.equals(factoryAnnotation, plan.factoryAnnotation())) {
            return plan;
        }
        if (factoryAnnotation == null) {
            return make(beanClass, null).choices().isEmpty() ? TimingPlan.EMPTY : plan;
        }
        if (plan.factoryAnnotation() != null) {
            return null;
        }
        plan = make(beanClass, factoryAnnotation);
        plans.put(ClassUtils.getUserClass(beanClass), plan);
        return plan;
    }

    /** For any object's class, which this must not keep alive. */
    public TimingPlan ofAny(Class<?> type) {
        TimingPlan plan = plans.get(ClassUtils.getUserClass(type));
        return plan != null ? plan : make(type, null);
    }

    public TimingPlan make(Class<?> beanClass, @Nullable CpuTimed factoryAnnotation) {
        try {
            return selection.plan(beanClass, factoryAnnotation);
        } catch (IllegalStateException | LinkageError | TypeNotPresentException unreadable) {
            // Its methods mention a class that is missing, so it could not be proxied either.
            return TimingPlan.EMPTY;
        }
    }
}
