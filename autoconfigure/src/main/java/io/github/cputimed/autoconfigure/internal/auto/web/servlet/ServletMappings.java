package io.github.cputimed.autoconfigure.internal.auto.web.servlet;

import io.github.cputimed.autoconfigure.internal.auto.web.Routes;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletMapping;
import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.context.ApplicationContext;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.AntPathMatcher;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/** What a servlet application has declared: its plain servlets and its WebSocket endpoints. */
final class ServletMappings {
    /** Servlets that route requests themselves, or that take whatever nobody else does. */
    private static final Set<String> ROUTERS =
            Set.of("DispatcherServlet", "ServletContainer", "DefaultServlet", "Default404Servlet");

    private static final String SERVER_ENDPOINT = "jakarta.websocket.server.ServerEndpoint";

    private final ApplicationContext context;

    private final Supplier<List<String>> sockets = SingletonSupplier.of(this::findSockets);
    private volatile @Nullable Set<String> plainServlets;

    ServletMappings(ApplicationContext context) {
        this.context = context;
    }

    /** Null unless the request goes to a plain servlet. */
    @Nullable
    String ofServlet(HttpServletRequest request) {
        Set<String> plain = plainServlets;
        if (plain == null) {
            plain = findPlainServlets(request.getServletContext());
            plainServlets = plain;
        }
        HttpServletMapping mapping = plain.isEmpty() ? null : request.getHttpServletMapping();
        return mapping != null && mapping.getServletName() != null && plain.contains(mapping.getServletName())
                ? mapping.getPattern()
                : null;
    }

    /** For a handshake that the container has answered by itself. */
    String ofSocket(HttpServletRequest request) {
        String path = request.getServletPath() + Objects.requireNonNullElse(request.getPathInfo(), "");
        AntPathMatcher matcher = new AntPathMatcher();
        return sockets.get().stream()
                .filter(template -> matcher.match(template, path))
                .min(matcher.getPatternComparator(path))
                .orElse("websocket");
    }

    private List<String> findSockets() {
        List<String> found = new ArrayList<>();
        for (String name : context.getBeanDefinitionNames()) {
            Class<?> type = context.getType(name, false);
            if (type != null) {
                MergedAnnotations.from(ClassUtils.getUserClass(type))
                        .get(SERVER_ENDPOINT)
                        .getValue("value", String.class)
                        .ifPresent(found::add);
                if (hasAmongItsTypes(type, Set.of("ServerEndpointConfig"))
                        && new BeanWrapperImpl(context.getBean(name)).getPropertyValue("path") instanceof String path) {
                    found.add(path);
                }
            }
        }
        return found;
    }

    private Set<String> findPlainServlets(ServletContext servlets) {
        Set<String> found = new HashSet<>();
        servlets.getServletRegistrations().forEach((name, servlet) -> {
            String type = servlet.getClassName();
            if (type != null && !isARouter(type)) {
                found.add(name);
            }
        });
        return Set.copyOf(found);
    }

    private boolean isARouter(String servlet) {
        ClassLoader loader = context.getClassLoader();
        return ClassUtils.isPresent(servlet, loader)
                && hasAmongItsTypes(ClassUtils.resolveClassName(servlet, loader), ROUTERS);
    }

    private static boolean hasAmongItsTypes(Class<?> type, Set<String> simpleNames) {
        return Routes.simpleNamesOf(type).stream().anyMatch(simpleNames::contains);
    }
}
