package io.github.cputimed.autoconfigure.internal.auto.web;

import java.lang.reflect.Method;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Finds the route that Spring Cloud Gateway has chosen, in the attributes that it publishes for filters. */
public final class GatewayRoutes {
    public static final String ROUTE = "org.springframework.cloud.gateway.route.Route";

    private static final String REACTIVE = "org.springframework.cloud.gateway.support.ServerWebExchangeUtils.";

    /** The id that a route without one gets differs at each start. */
    private static final Pattern GENERATED = Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

    private static final @Nullable Method ID = ClassUtils.isPresent(ROUTE, GatewayRoutes.class.getClassLoader())
            ? ClassUtils.getMethodIfAvailable(
                    ClassUtils.resolveClassName(ROUTE, GatewayRoutes.class.getClassLoader()), "getId")
            : null;

    private GatewayRoutes() {}

    /** What stands for the pattern in the route's name, or null where the request has no such route. */
    public static @Nullable String ofWebFlux(Function<String, @Nullable Object> attributes) {
        Object route = ID == null ? null : attributes.apply(REACTIVE + "gatewayRoute");
        return route == null || ID == null
                ? null
                : name(
                        ReflectionUtils.invokeMethod(ID, route),
                        attributes.apply(REACTIVE + "gatewayPredicateMatchedPathAttr"));
    }

    /** As above, for a route that matches by no path and so has no pattern of Spring MVC's. */
    public static @Nullable String ofMvc(Function<String, @Nullable Object> attributes) {
        Object id = attributes.apply("GatewayServerMvc.gatewayRouteId");
        return id == null ? null : name(id, null);
    }

    private static String name(@Nullable Object id, @Nullable Object path) {
        boolean isGiven = id != null && !GENERATED.matcher(id.toString()).matches();
        return isGiven ? "gateway " + id : path != null ? path.toString() : "gateway";
    }
}
