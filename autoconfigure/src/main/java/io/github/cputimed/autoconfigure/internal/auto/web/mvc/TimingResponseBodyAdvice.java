package io.github.cputimed.autoconfigure.internal.auto.web.mvc;

import io.github.cputimed.autoconfigure.internal.auto.web.servlet.Dispatch;
import io.github.cputimed.autoconfigure.internal.auto.web.servlet.ServletCall;
import io.github.cputimed.autoconfigure.internal.auto.web.servlet.ServletRequests;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.server.ServerHttpRequest;
import org.springframework.http.server.ServerHttpResponse;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyAdvice;

/** Learns from Spring MVC when it begins to write a response's body. It has no order, so other advice comes before. */
@ControllerAdvice
public final class TimingResponseBodyAdvice implements ResponseBodyAdvice<Object> {
    private final ServletRequests requests;

    public TimingResponseBodyAdvice(ServletRequests requests) {
        this.requests = requests;
    }

    @Override
    public boolean supports(MethodParameter returnType, Class<? extends HttpMessageConverter<?>> converter) {
        return true;
    }

    @Override
    public @Nullable Object beforeBodyWrite(
            @Nullable Object body,
            MethodParameter returnType,
            MediaType type,
            Class<? extends HttpMessageConverter<?>> converter,
            ServerHttpRequest request,
            ServerHttpResponse response) {
        ServletCall call = body == null ? null : requests.current();
        Dispatch dispatch = call == null ? null : call.dispatchHere();
        if (dispatch != null) {
            dispatch.beginBody();
        }
        return body;
    }
}
