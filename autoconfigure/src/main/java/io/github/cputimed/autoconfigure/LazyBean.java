package io.github.cputimed.autoconfigure;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;

/**
 * A singleton that is fetched on first use and then kept. Spring's {@code SingletonSupplier} would hold a lock of its own
 * while it waits for the bean factory's, and deadlock with a thread that is creating a timed bean.
 */
final class LazyBean<T> implements Supplier<T> {

    private final ObjectProvider<T> provider;
    private volatile @Nullable T bean;

    LazyBean(ObjectProvider<T> provider) {
        this.provider = provider;
    }

    @Override
    public T get() {
        T known = bean;
        if (known == null) {
            known = provider.getObject();
            bean = known;
        }
        return known;
    }
}
