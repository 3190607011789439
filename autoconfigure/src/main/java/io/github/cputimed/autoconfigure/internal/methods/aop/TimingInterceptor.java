package io.github.cputimed.autoconfigure.internal.methods.aop;

import io.github.cputimed.autoconfigure.internal.follow.AsyncSupport;
import io.github.cputimed.autoconfigure.internal.follow.kotlin.SpringCoroutineBridge;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.tracking.TimedCode;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;

/** Takes each call of a timed method through the tracker. */
final class TimingInterceptor implements MethodInterceptor {
    private static final TimedCode<MethodInvocation, Throwable> PROCEED = MethodInvocation::proceed;

    private final TimedMethods methods;

    TimingInterceptor(TimedMethods methods) {
        this.methods = methods;
    }

    @Override
    public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
        TimedMethod method = null;
        Series series = null;
        boolean direct = false;
        try {
            method = methods.find(invocation);
            direct = (method == null ? AsyncSupport.isBridgedBySpring(invocation.getMethod()) : method.isBridged)
                    && TimingAdvice.isAllThatIsOn(invocation);
            series = method != null && method.isEnabled() ? method.seriesOf(invocation.getArguments()) : null;
        } catch (Throwable fault) {
            methods.fault(fault);
        }
        if (method == null || series == null) {
            return direct ? SpringCoroutineBridge.bypass(invocation) : invocation.proceed();
        }
        return method.coroutines == null
                ? method.tracker.call(series, PROCEED, invocation, method.ending)
                : method.coroutines.invoke(series, invocation, direct);
    }
}
