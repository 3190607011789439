package io.github.cputimed.autoconfigure.internal.follow.mvc;

import io.github.cputimed.autoconfigure.internal.follow.futures.FutureTiming;
import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tracking.CallTracker;
import io.github.cputimed.internal.writer.Turn;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.context.request.async.CallableProcessingInterceptor;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.DeferredResultProcessingInterceptor;
import org.springframework.web.context.request.async.WebAsyncManager;
import org.springframework.web.context.request.async.WebAsyncUtils;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyEmitter;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;

/**
 * The calls of one request that returned its latest asynchronous result, innermost first. MVC's interceptors tell what
 * becomes of it, so the result needs no wrapper. If MVC is never given it, the calls ended when they returned.
 */
final class MvcAsyncInterceptor implements CallableProcessingInterceptor, DeferredResultProcessingInterceptor {
    private static final int MAX_CALLS = 32;

    private final CallTracker tracker;
    private final List<Returned> calls = new ArrayList<>();
    private @Nullable Object result;
    private @Nullable Thread requestThread;
    private boolean started;
    private volatile @Nullable Turn work;

    private record Returned(Call shared, long wall) {}

    private MvcAsyncInterceptor(CallTracker tracker) {
        this.tracker = tracker;
    }

    /** The tracker is the key, since applications in one JVM must not share a request's calls. */
    static MvcAsyncInterceptor of(ServletRequestAttributes request, CallTracker tracker) {
        WebAsyncManager manager = WebAsyncUtils.getAsyncManager(request.getRequest());
        MvcAsyncInterceptor calls = manager.getCallableInterceptor(tracker) instanceof MvcAsyncInterceptor known
                ? known
                : new MvcAsyncInterceptor(tracker);
        manager.registerCallableInterceptor(tracker, calls);
        manager.registerDeferredResultInterceptor(tracker, calls);
        request.registerDestructionCallback(
                MvcAsyncInterceptor.class.getName() + System.identityHashCode(calls),
                calls::endUnlessStarted,
                RequestAttributes.SCOPE_REQUEST);
        return calls;
    }

    void add(Call shared, Object returned) {
        Returned call = new Returned(shared, tracker.elapsed(shared));
        if (!isWaitingFor(returned)) {
            endUnlessStarted();
        }
        synchronized (this) {
            if (!started && calls.size() < MAX_CALLS) {
                calls.add(call);
                result = returned;
                requestThread = Thread.currentThread();
                return;
            }
        }
        endAtItsReturn(call);
    }

    @Override
    public <T> void beforeConcurrentHandling(NativeWebRequest request, Callable<T> task) {
        start(task, StreamingResponseBody.class);
    }

    @Override
    public <T> void beforeConcurrentHandling(NativeWebRequest request, DeferredResult<T> deferred) {
        start(deferred, ResponseBodyEmitter.class);
    }

    @Override
    public <T> void preProcess(NativeWebRequest request, Callable<T> task) {
        Call innermost = innermost();
        work = innermost == null ? null : tracker.beginTurn(innermost, Turn.Kind.TASK);
    }

    @Override
    public <T> void postProcess(NativeWebRequest request, Callable<T> task, @Nullable Object value) {
        tracker.endTurn(work);
        end(outcomeOf(value), false);
    }

    @Override
    public <T> void postProcess(NativeWebRequest request, DeferredResult<T> deferred, @Nullable Object value) {
        end(outcomeOf(value), !(value instanceof Throwable));
    }

    @Override
    public <T> Object handleTimeout(NativeWebRequest request, Callable<T> task) {
        end(Outcome.CANCELLED, false);
        return RESULT_NONE;
    }

    @Override
    public <T> boolean handleTimeout(NativeWebRequest request, DeferredResult<T> deferred) {
        end(Outcome.CANCELLED, false);
        return true;
    }

    @Override
    public <T> Object handleError(NativeWebRequest request, Callable<T> task, Throwable failure) {
        end(ClientDisconnects.outcomeOfReported(failure), false);
        return RESULT_NONE;
    }

    @Override
    public <T> boolean handleError(NativeWebRequest request, DeferredResult<T> deferred, Throwable failure) {
        end(ClientDisconnects.outcomeOfReported(failure), false);
        return true;
    }

    @Override
    public <T> void afterCompletion(NativeWebRequest request, Callable<T> task) {
        end(Outcome.CANCELLED, false);
    }

    @Override
    public <T> void afterCompletion(NativeWebRequest request, DeferredResult<T> deferred) {
        end(Outcome.CANCELLED, false);
    }

    /** MVC handles a result of the wrapped kind through an object of its own. */
    private void start(Object handled, Class<?> wrapped) {
        synchronized (this) {
            started = handled == result || wrapped.isInstance(result);
        }
        endUnlessStarted();
    }

    private void endUnlessStarted() {
        take(false).forEach(this::endAtItsReturn);
    }

    private void endAtItsReturn(Returned call) {
        call.shared.endedAfter(call.wall);
        tracker.finish(call.shared, Outcome.SUCCESS);
    }

    private void end(Outcome outcome, boolean expectsAFollowedThread) {
        List<Returned> ending = take(true);
        for (Returned call : ending) {
            boolean followed = tracker.finish(call.shared, outcome);
            if (!followed
                    && expectsAFollowedThread
                    && call.shared == ending.get(0).shared
                    && !isOnTheRequestsThread()) {
                call.shared.note(FutureTiming.NOT_FOLLOWED);
            }
        }
    }

    private synchronized List<Returned> take(boolean ifStarted) {
        if (started != ifStarted) {
            return List.of();
        }
        List<Returned> taken = List.copyOf(calls);
        calls.clear();
        result = null;
        started = false;
        return taken;
    }

    private synchronized boolean isWaitingFor(Object returned) {
        return result == returned;
    }

    private synchronized boolean isOnTheRequestsThread() {
        return requestThread == Thread.currentThread();
    }

    private synchronized @Nullable Call innermost() {
        return started && !calls.isEmpty() ? calls.get(0).shared : null;
    }

    private static Outcome outcomeOf(@Nullable Object value) {
        return ClientDisconnects.outcomeOf(value instanceof Throwable failure ? failure : null);
    }
}
