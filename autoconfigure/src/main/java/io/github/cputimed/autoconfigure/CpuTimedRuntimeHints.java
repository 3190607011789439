package io.github.cputimed.autoconfigure;

import io.github.cputimed.autoconfigure.internal.endpoint.CpuTimedEndpoint;
import io.github.cputimed.profile.Profiler;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.boot.context.properties.bind.BindableRuntimeHintsRegistrar;
import org.springframework.util.ClassUtils;

/** What a native image must keep. Spring itself covers the proxies and the endpoint's operations. */
final class CpuTimedRuntimeHints implements RuntimeHintsRegistrar {

    @Override
    public void registerHints(RuntimeHints hints, @Nullable ClassLoader classLoader) {
        BindableRuntimeHintsRegistrar.forTypes(CpuTimedProperties.class).registerHints(hints);
        hints.resources().registerPattern(ClassUtils.classPackageAsResourcePath(CpuTimedEndpoint.class) + "/ui*");
        hints.reflection().registerType(Profiler.class, MemberCategory.INVOKE_DECLARED_CONSTRUCTORS);
    }
}
