package io.github.cputimed.internal.tracking;

import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Code of the application's that the tracker runs. It takes an argument, so that one instance can serve every call. */
public interface TimedCode<A, E extends Throwable> {
    TimedCode<Runnable, RuntimeException> RUN = code -> {
        code.run();
        return null;
    };
    TimedCode<Supplier<?>, RuntimeException> GET = Supplier::get;
    TimedCode<Callable<?>, Exception> CALL = Callable::call;

    @Nullable
    Object run(A argument) throws E;
}
