package io.github.cputimed.autoconfigure;

import io.github.cputimed.autoconfigure.internal.auto.observations.FilteredTags;
import io.github.cputimed.autoconfigure.internal.auto.web.GatewayRoutes;
import io.github.cputimed.autoconfigure.internal.endpoint.page.PageFiles;
import io.github.cputimed.profile.Profiler;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.ExecutableMode;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.boot.context.properties.bind.BindableRuntimeHintsRegistrar;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.support.TaskExecutorAdapter;
import org.springframework.scheduling.concurrent.ConcurrentTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.scheduling.config.Task;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** What a native image must keep. Spring itself covers the proxies and the endpoint's operations. */
final class CpuTimedRuntimeHints implements RuntimeHintsRegistrar {

    @Override
    public void registerHints(RuntimeHints hints, @Nullable ClassLoader classLoader) {
        BindableRuntimeHintsRegistrar.forTypes(CpuTimedProperties.class).registerHints(hints);
        hints.resources().registerPattern(ClassUtils.classPackageAsResourcePath(PageFiles.class) + "/ui*");
        Stream.<Class<?>>of(
                        ThreadPoolTaskExecutor.class,
                        SimpleAsyncTaskExecutor.class,
                        ConcurrentTaskExecutor.class,
                        TaskExecutorAdapter.class)
                .flatMap(executor -> Stream.of("taskDecorator", "concurrentExecutor")
                        .map(name -> ReflectionUtils.findField(executor, name)))
                .filter(Objects::nonNull)
                .forEach(hints.reflection()::registerField);
        Stream.concat(
                        Stream.ofNullable(FilteredTags.FILTERS),
                        Stream.of(Task.class.getDeclaredClasses())
                                .map(wrapper -> ReflectionUtils.findField(wrapper, "runnable")))
                .filter(Objects::nonNull)
                .forEach(hints.reflection()::registerField);
        Stream.of("kafka.config.Kafka", "amqp.rabbit.listener.Rabbit", "pulsar.config.Generic")
                .forEach(prefix -> hints.reflection()
                        .registerTypeIfPresent(
                                classLoader,
                                "org.springframework." + prefix + "ListenerEndpointRegistry",
                                type -> type.withMethod("getListenerContainerIds", List.of(), ExecutableMode.INVOKE)));
        hints.reflection()
                .registerTypeIfPresent(
                        classLoader,
                        GatewayRoutes.ROUTE,
                        type -> type.withMethod("getId", List.of(), ExecutableMode.INVOKE));
        hints.reflection().registerType(Profiler.class, MemberCategory.INVOKE_DECLARED_CONSTRUCTORS);
    }
}
