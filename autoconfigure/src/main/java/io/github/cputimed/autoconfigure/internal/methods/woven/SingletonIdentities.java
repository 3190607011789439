package io.github.cputimed.autoconfigure.internal.methods.woven;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ObjectUtils;

/** An application's singletons, by identity, as a bean's own {@code hashCode} is the application's code. */
final class SingletonIdentities {

    private final Set<Object> beans = Collections.synchronizedSet(Collections.newSetFromMap(new IdentityHashMap<>()));
    private volatile Object[] annotatedByTheirFactory = {};

    synchronized void add(Object bean, boolean isAnnotatedByItsFactory) {
        beans.add(bean);
        if (isAnnotatedByItsFactory) {
            annotatedByTheirFactory = ObjectUtils.addObjectToArray(annotatedByTheirFactory, bean);
        }
    }

    boolean isBean(@Nullable Object object) {
        return beans.contains(object);
    }

    boolean isAnnotatedByItsFactory(@Nullable Object object) {
        for (Object bean : annotatedByTheirFactory) {
            if (bean == object) {
                return true;
            }
        }
        return false;
    }
}
