package io.github.cputimed.autoconfigure.internal.aop;

import io.github.cputimed.autoconfigure.internal.select.Inventory;
import io.github.cputimed.internal.ledger.Frame;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;

/**
 * Times one call. Whatever goes wrong on our side stays here: the caller sees only the method's own outcome.
 *
 * <p>Where the stack has run out, even a call to report that would fail. So those handlers do nothing.
 */
@SuppressWarnings("EmptyCatch")
final class TimingInterceptor implements MethodInterceptor {

    private final TimedMethods methods;

    TimingInterceptor(Inventory inventory) {
        this.methods = new TimedMethods(inventory);
    }

    @Override
    public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
        TimedMethod method = null;
        Frame frame = null;
        try {
            method = methods.find(invocation);
            frame = method == null ? null : method.enter(invocation);
        } catch (VirtualMachineError ignored) {
        } catch (Throwable fault) {
            methods.fault(fault);
        }
        if (method == null || frame == null) {
            return invocation.proceed();
        }
        Object result;
        try {
            result = invocation.proceed();
        } catch (Throwable failure) {
            frame.left = true;
            try {
                frame.exitQuietly(failure);
            } catch (VirtualMachineError ignored) {
            }
            throw failure;
        }
        frame.left = true;
        try {
            return method.returned(frame, result);
        } catch (VirtualMachineError ignored) {
        } catch (Throwable fault) {
            methods.fault(fault);
        }
        return result;
    }
}
