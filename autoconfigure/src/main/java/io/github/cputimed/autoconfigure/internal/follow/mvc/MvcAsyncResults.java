package io.github.cputimed.autoconfigure.internal.follow.mvc;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.tracking.AsyncCompletion;
import io.github.cputimed.internal.tracking.CallTracker;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpEntity;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.WebAsyncTask;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyEmitter;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;

/** Times a call that returns one of Spring MVC's asynchronous results until MVC has finished with it. */
public final class MvcAsyncResults implements AsyncCompletion {
    private static final List<Class<?>> KINDS = List.of(
            Callable.class,
            WebAsyncTask.class,
            StreamingResponseBody.class,
            DeferredResult.class,
            ResponseBodyEmitter.class);

    private final @Nullable AsyncCompletion otherwise;
    private final CallTracker tracker;

    private MvcAsyncResults(@Nullable AsyncCompletion otherwise, CallTracker tracker) {
        this.otherwise = otherwise;
        this.tracker = tracker;
    }

    public static @Nullable AsyncCompletion endingFor(
            Class<?> declaredType, @Nullable AsyncCompletion otherwise, CallTracker tracker) {
        boolean possible = declaredType == Object.class
                || HttpEntity.class.isAssignableFrom(declaredType)
                || KINDS.stream().anyMatch(kind -> kind.isAssignableFrom(declaredType));
        return possible ? new MvcAsyncResults(otherwise, tracker) : otherwise;
    }

    @Override
    public boolean outlivesItsMethod(Object result) {
        return requestFor(result) != null || (otherwise != null && otherwise.outlivesItsMethod(result));
    }

    @Override
    public Object follow(Call call, Object result) {
        ServletRequestAttributes request = requestFor(result);
        if (request == null) {
            return Objects.requireNonNull(otherwise).follow(call, result);
        }
        Object value = Objects.requireNonNull(valueOf(result));
        MvcAsyncInterceptor.of(request, tracker)
                .add(call, value instanceof WebAsyncTask<?> task ? task.getCallable() : value);
        return result;
    }

    private static @Nullable ServletRequestAttributes requestFor(Object result) {
        return isAsynchronous(valueOf(result)) ? activeRequest() : null;
    }

    private static @Nullable Object valueOf(Object result) {
        return result instanceof HttpEntity<?> entity ? entity.getBody() : result;
    }

    private static boolean isAsynchronous(@Nullable Object value) {
        for (int i = 0; i < KINDS.size(); i++) {
            if (KINDS.get(i).isInstance(value)) {
                return true;
            }
        }
        return false;
    }

    private static @Nullable ServletRequestAttributes activeRequest() {
        try {
            if (RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes request) {
                var unused = request.getAttribute(MvcAsyncResults.class.getName(), RequestAttributes.SCOPE_REQUEST);
                return request;
            }
            return null;
        } catch (IllegalStateException requestIsOver) {
            return null;
        }
    }
}
