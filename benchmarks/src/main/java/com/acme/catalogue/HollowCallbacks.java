package com.acme.catalogue;

import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationFilter;
import io.micrometer.observation.ObservationHandler;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.core.MethodParameter;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.server.ServerHttpRequest;
import org.springframework.http.server.ServerHttpResponse;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyAdvice;

/** The callbacks that {@code auto=all} registers beyond those of {@link Hollow}, with nothing in them. */
public class HollowCallbacks {
    @Bean
    ObservationHandler<Observation.Context> observationHandler() {
        return context -> false;
    }

    @Bean
    ObservationFilter observationFilter() {
        return context -> context;
    }

    @Bean
    BodyAdvice bodyAdvice() {
        return new BodyAdvice();
    }

    @ControllerAdvice
    static final class BodyAdvice implements ResponseBodyAdvice<Object> {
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
            return body;
        }
    }
}
