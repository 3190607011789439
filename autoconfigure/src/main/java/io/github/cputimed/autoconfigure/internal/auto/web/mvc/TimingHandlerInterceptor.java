package io.github.cputimed.autoconfigure.internal.auto.web.mvc;

import io.github.cputimed.autoconfigure.internal.auto.names.IdMasking;
import io.github.cputimed.autoconfigure.internal.auto.web.servlet.Dispatch;
import io.github.cputimed.autoconfigure.internal.auto.web.servlet.ServletCall;
import io.github.cputimed.autoconfigure.internal.auto.web.servlet.ServletRequests;
import io.github.cputimed.internal.text.Text;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.ModelAndView;

/** Learns from Spring MVC a request's handler, and when its view begins and ends. */
public final class TimingHandlerInterceptor implements HandlerInterceptor {
    private static final String REPOSITORY_PATH =
            "org.springframework.data.rest.webmvc.RepositoryRestHandlerMapping.EFFECTIVE_REPOSITORY_RESOURCE_LOOKUP_PATH";
    private static final String SEARCH = "{search}";

    private final ServletRequests requests;
    private final UrlMappings urls;

    /** Until a view is rendered, a request that has been handled has nothing left to end. */
    private boolean hasViews;

    public TimingHandlerInterceptor(ServletRequests requests, ApplicationContext context) {
        this.urls = new UrlMappings(context);
        this.requests = requests;
        requests.mapLateWith((call, request) -> {
            Object handler = request.getAttribute(HandlerMapping.BEST_MATCHING_HANDLER_ATTRIBUTE);
            if (handler != null) {
                map(call, handler, request);
            }
        });
    }

    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
        ServletCall call = requests.current();
        try {
            if (call != null && !call.isMapped() && request.getDispatcherType() != DispatcherType.ERROR) {
                map(call, handler, request);
            }
        } catch (Throwable fault) {
            Objects.requireNonNull(call).tracker.fault(fault);
        }
        return true;
    }

    @Override
    public void postHandle(
            HttpServletRequest request, HttpServletResponse response, Object handler, @Nullable ModelAndView result) {
        ServletCall call = requests.current();
        Dispatch dispatch = call == null ? null : call.dispatchHere();
        if (call != null && dispatch != null) {
            try {
                dispatch.endBody();
                if (result != null && result.hasView()) {
                    hasViews = true;
                    dispatch.beginView(nameOf(result), handler, call.viewsKey());
                } else {
                    call.answeredBy(handler);
                }
            } catch (Throwable fault) {
                call.tracker.fault(fault);
            }
        }
    }

    @Override
    public void afterCompletion(
            HttpServletRequest request, HttpServletResponse response, Object handler, @Nullable Exception failure) {
        ServletCall call = hasViews ? requests.current() : null;
        Dispatch dispatch = call == null ? null : call.dispatchHere();
        if (call != null && dispatch != null) {
            try {
                dispatch.endBody();
                dispatch.endView(handler, failure);
            } catch (Throwable fault) {
                call.tracker.fault(fault);
            }
        }
    }

    /** Spring Data REST has one pattern for all repositories, and fills it in from the client's path. */
    private void map(ServletCall call, Object handler, HttpServletRequest request) {
        Object best = request.getAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE);
        String pattern = best == null ? null : best.toString();
        Object filledIn =
                pattern != null && pattern.contains("{repository}") ? request.getAttribute(REPOSITORY_PATH) : null;
        if (pattern == null || filledIn == null) {
            call.mappedTo(handler, pattern != null && call.isMappedByUrl(handler) ? urls.declared(pattern) : pattern);
            return;
        }
        String path = IdMasking.pathOf(filledIn.toString());
        int search = path.lastIndexOf("/search/");
        if (pattern.endsWith(SEARCH)
                && search >= 0
                && request.getAttribute(HandlerMapping.URI_TEMPLATE_VARIABLES_ATTRIBUTE)
                        instanceof Map<?, ?> variables) {
            String searches = path.substring(0, search) + "/search/";
            call.mappedTo(
                    handler, searches + IdMasking.pathOf(String.valueOf(variables.get("search"))), searches + SEARCH);
        } else {
            call.mappedTo(handler, path);
        }
    }

    /** What follows {@code redirect:} or {@code forward:} is an address, with data in it. */
    private static String nameOf(ModelAndView result) {
        String name = result.getViewName();
        if (name == null) {
            return Objects.requireNonNull(result.getView()).getClass().getSimpleName();
        }
        return name.startsWith("redirect:") || name.startsWith("forward:")
                ? name.substring(0, name.indexOf(':'))
                : Text.label(name, 190);
    }
}
