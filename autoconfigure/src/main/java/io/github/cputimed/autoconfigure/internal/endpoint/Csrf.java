package io.github.cputimed.autoconfigure.internal.endpoint;

import io.github.cputimed.autoconfigure.internal.endpoint.views.Json;
import org.springframework.security.web.csrf.CsrfToken;
import org.springframework.util.ClassUtils;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;

/** The token that Spring Security wants with the page's writes. Only a page of the same origin can read it. */
final class Csrf {

    private static final boolean POSSIBLE =
            ClassUtils.isPresent("org.springframework.security.web.csrf.CsrfToken", Csrf.class.getClassLoader())
                    && ClassUtils.isPresent("jakarta.servlet.Servlet", Csrf.class.getClassLoader());

    private Csrf() {}

    /** Empty where there is none, and on WebFlux, where an endpoint cannot see it. */
    static Json json() {
        return POSSIBLE ? Servlet.json() : new Json();
    }

    private static final class Servlet {

        static Json json() {
            RequestAttributes request = RequestContextHolder.getRequestAttributes();
            return request != null
                            && request.getAttribute(CsrfToken.class.getName(), RequestAttributes.SCOPE_REQUEST)
                                    instanceof CsrfToken token
                    ? new Json().with("header", token.getHeaderName()).with("token", token.getToken())
                    : new Json();
        }
    }
}
