package io.github.cputimed.autoconfigure.internal.methods.woven;

import io.github.cputimed.agent.internal.weave.Advice;
import io.github.cputimed.agent.internal.weave.Exit;
import io.github.cputimed.agent.internal.weave.Hooks;
import io.github.cputimed.agent.internal.weave.Site;
import io.github.cputimed.autoconfigure.internal.follow.kotlin.CoroutineTiming;
import io.github.cputimed.autoconfigure.internal.methods.aop.ProxiedCallMarker;
import io.github.cputimed.autoconfigure.internal.methods.aop.TimedMethod;
import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.timers.CallTimer;
import org.jspecify.annotations.Nullable;

/** Takes each call of a woven method through the tracker. */
final class WovenCall implements Advice, Exit {

    final CallTimer timer;

    private final Site site;
    private final TimedMethod method;

    private final boolean needsArguments;

    /** Set where only an annotated {@code @Bean} method's object is timed. */
    private final @Nullable SingletonIdentities only;

    /** Set where a proxy's advice may have deferred the call. */
    private final @Nullable ProxiedCallMarker arrivals;

    WovenCall(Site site, TimedMethod method, @Nullable SingletonIdentities only, @Nullable ProxiedCallMarker arrivals) {
        this.site = site;
        this.method = method;
        this.timer = method.timer();
        this.needsArguments = method.hasTagParameters() || method.coroutines != null;
        this.only = only;
        this.arrivals = arrivals;
    }

    @Override
    public Object @Nullable [] enter(@Nullable Object receiver, @Nullable Object @Nullable [] arguments) {
        return timer.isEnabled() ? open(receiver, arguments) : null;
    }

    @Override
    public @Nullable Object exit(Object[] ticket, @Nullable Object result, @Nullable Throwable failure) {
        return method.tracker.exit(ticket, result, failure, method.ending);
    }

    private Object @Nullable [] open(@Nullable Object receiver, @Nullable Object @Nullable [] arguments) {
        if (needsArguments && arguments == null) {
            return Hooks.WANTS_ARGUMENTS;
        }
        try {
            if ((only != null && !only.isAnnotatedByItsFactory(receiver))
                    || (arrivals != null && arrivals.isFromAProxy(receiver, site.name()))) {
                return null;
            }
            return method.coroutines != null && arguments != null
                    ? openSuspending(method.coroutines, arguments)
                    : method.tracker.enter(method.seriesOf(arguments), this);
        } catch (Throwable fault) {
            method.tracker.fault(fault);
            return null;
        }
    }

    private Object @Nullable [] openSuspending(CoroutineTiming coroutines, @Nullable Object[] arguments) {
        Object continuation = arguments[arguments.length - 1];
        if (continuation == null || continuation.getClass().getName().equals(site.stateMachine())) {
            return null;
        }
        Call call = coroutines.open(method.seriesOf(arguments), arguments);
        if (call == null) {
            return null;
        }
        Exit exit = (ticket, result, failure) -> {
            method.tracker.exit(ticket, null, null, null);
            coroutines.returned(call, result, failure);
            return result;
        };
        return method.tracker.enterFor(call, exit);
    }
}
