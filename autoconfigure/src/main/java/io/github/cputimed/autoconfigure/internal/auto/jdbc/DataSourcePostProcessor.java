package io.github.cputimed.autoconfigure.internal.auto.jdbc;

import io.github.cputimed.autoconfigure.internal.methods.aop.SerializingAdvisor;
import io.github.cputimed.autoconfigure.internal.methods.aop.TimingProxies;
import io.github.cputimed.autoconfigure.internal.methods.beans.BeanType;
import io.github.cputimed.autoconfigure.internal.methods.proxies.ProxyHazards;
import io.github.cputimed.autoconfigure.internal.methods.proxies.ProxyKind;
import io.github.cputimed.autoconfigure.internal.methods.selection.SelectedBy;
import io.github.cputimed.internal.text.Text;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.beans.factory.config.SmartInstantiationAwareBeanPostProcessor;
import org.springframework.core.PriorityOrdered;
import org.springframework.util.ClassUtils;

/** Puts a proxy of its own class around each data source, or says why it cannot. */
public final class DataSourcePostProcessor implements SmartInstantiationAwareBeanPostProcessor, PriorityOrdered {
    private final Supplier<JdbcTiming> timing;
    private final @Nullable ClassLoader loader;
    private final boolean isWrappedAnyway;
    private final Set<String> inACycle = ConcurrentHashMap.newKeySet();

    /** Where another library will wrap the data sources, nobody can rely on their classes. */
    public DataSourcePostProcessor(Supplier<JdbcTiming> timing, @Nullable ClassLoader loader, boolean isWrappedAnyway) {
        this.isWrappedAnyway = isWrappedAnyway;
        this.timing = timing;
        this.loader = loader;
    }

    /** Right around the pool, and so inside any other library's wrapper. */
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    /** Spring asks this ahead of time, so that a native image has the classes. */
    @Override
    public Class<?> determineBeanType(Class<?> type, String beanName) {
        if (DataSource.class.isAssignableFrom(type)) {
            TimedConnection.prepareClasses();
            if (!type.isInterface() && hazardOf(type) == null) {
                TimingProxies.prepare(type, kindFor(type), interfacesFor(type), loader);
            }
        }
        return type;
    }

    @Override
    public Object getEarlyBeanReference(Object bean, String beanName) {
        if (bean instanceof DataSource) {
            inACycle.add(beanName);
        }
        return bean;
    }

    /** The data sources behind a scoped proxy come here themselves. */
    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        if (!(bean instanceof DataSource source) || bean instanceof ScopedObject) {
            return bean;
        }
        return inACycle.remove(beanName)
                ? passOver(source, beanName, "It is part of a cycle of beans, so others have it already.")
                : timed(source, beanName);
    }

    private DataSource timed(DataSource source, String beanName) {
        try {
            if (source instanceof TimedDataSource.Original
                    || DelegatingDataSources.replaceTarget(source, target -> timed(target, beanName))) {
                return source;
            }
            Class<?> type = source.getClass();
            String hazard = hazardOf(type);
            if (hazard != null) {
                return passOver(source, beanName, hazard);
            }
            TimedDataSource advice = new TimedDataSource(timing.get(), source);
            return advice.standsBehind(
                    (DataSource) TimingProxies.around(source, kindFor(type), interfacesFor(type), loader, advice));
        } catch (RuntimeException | LinkageError failure) {
            return passOver(source, beanName, "Making its proxy failed: " + Text.label(failure.toString(), 300));
        }
    }

    private DataSource passOver(DataSource source, String beanName, String reason) {
        timing.get()
                .notebook()
                .note(
                        "The data source '" + beanName + "'",
                        "It is not wrapped, so its statements are timed only where another data source leads to it. "
                                + reason);
        return source;
    }

    private @Nullable String hazardOf(Class<?> type) {
        Method connect = ClassUtils.getMethod(type, "getConnection", new Class<?>[0]);
        return connect.getReturnType().isInterface()
                ? ProxyHazards.of(BeanType.of(type), kindFor(type), SelectedBy.NOT)
                : "Its connections must be of the class "
                        + connect.getReturnType().getName() + ".";
    }

    /** Nobody can inject a data source by a class that has no name to write. */
    private ProxyKind kindFor(Class<?> type) {
        return BeanType.isGenerated(type)
                        || (isWrappedAnyway && Modifier.isFinal(type.getModifiers()))
                        || (Modifier.isPrivate(type.getModifiers()) && type.getSuperclass() == Object.class)
                ? ProxyKind.INTERFACES
                : ProxyKind.SUBCLASS;
    }

    private static List<Class<?>> interfacesFor(Class<?> type) {
        return Serializable.class.isAssignableFrom(type)
                ? List.of(TimedDataSource.Original.class, SerializingAdvisor.Replaceable.class)
                : List.of(TimedDataSource.Original.class);
    }
}
