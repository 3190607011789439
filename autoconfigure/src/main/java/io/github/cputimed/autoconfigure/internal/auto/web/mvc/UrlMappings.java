package io.github.cputimed.autoconfigure.internal.auto.web.mvc;

import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.context.ApplicationContext;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.servlet.handler.AbstractUrlHandlerMapping;

/** The patterns that the application has mapped to handlers other than methods, such as views and WebSockets. */
final class UrlMappings {
    private final Supplier<Set<String>> patterns;

    UrlMappings(ApplicationContext context) {
        patterns = SingletonSupplier.of(() ->
                BeanFactoryUtils.beansOfTypeIncludingAncestors(context, AbstractUrlHandlerMapping.class, false, false)
                        .values()
                        .stream()
                        .flatMap(mapping -> mapping.getHandlerMap().keySet().stream())
                        .collect(Collectors.toSet()));
    }

    /** For the handler of all other paths, Spring MVC gives the client's path as the pattern. */
    String declared(String pattern) {
        return pattern.equals("/") || patterns.get().contains(pattern) ? pattern : "/*";
    }
}
