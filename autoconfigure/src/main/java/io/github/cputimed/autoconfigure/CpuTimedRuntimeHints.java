package io.github.cputimed.autoconfigure;

import io.github.cputimed.autoconfigure.internal.endpoint.CpuTimedEndpoint;
import io.github.cputimed.profile.Profiler;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.boot.context.properties.bind.BindableRuntimeHintsRegistrar;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.support.TaskExecutorAdapter;
import org.springframework.scheduling.concurrent.ConcurrentTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** What a native image must keep. Spring itself covers the proxies and the endpoint's operations. */
final class CpuTimedRuntimeHints implements RuntimeHintsRegistrar {

    @Override
    public void registerHints(RuntimeHints hints, @Nullable ClassLoader classLoader) {
        BindableRuntimeHintsRegistrar.forTypes(CpuTimedProperties.class).registerHints(hints);
        hints.resources().registerPattern(ClassUtils.classPackageAsResourcePath(CpuTimedEndpoint.class) + "/ui*");
        Stream.<Class<?>>of(
                        ThreadPoolTaskExecutor.class,
                        SimpleAsyncTaskExecutor.class,
                        ConcurrentTaskExecutor.class,
                        TaskExecutorAdapter.class)
                .flatMap(executor -> Stream.of("taskDecorator", "concurrentExecutor")
                        .map(name -> ReflectionUtils.findField(executor, name)))
                .filter(Objects::nonNull)
                .forEach(hints.reflection()::registerField);
        hints.reflection().registerType(Profiler.class, MemberCategory.INVOKE_DECLARED_CONSTRUCTORS);
    }
}
