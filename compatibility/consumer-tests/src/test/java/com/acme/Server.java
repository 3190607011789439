package com.acme;

import com.jayway.jsonpath.JsonPath;
import io.github.cputimed.testing.Http;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/** An application on a loopback port of its own. */
public record Server(ConfigurableApplicationContext context, Http http) implements AutoCloseable {

    private static final String BOOT = "org.springframework.boot.";

    /** Boot 3 and Boot 4 each ignore the names of the other. */
    private static final List<String> SECURITY = List.of(
            "autoconfigure.security.servlet.SecurityAutoConfiguration",
            "autoconfigure.security.reactive.ReactiveSecurityAutoConfiguration",
            "actuate.autoconfigure.security.servlet.ManagementWebSecurityAutoConfiguration",
            "actuate.autoconfigure.security.reactive.ReactiveManagementWebSecurityAutoConfiguration",
            "security.autoconfigure.web.servlet.ServletWebSecurityAutoConfiguration",
            "security.autoconfigure.web.servlet.SecurityFilterAutoConfiguration",
            "security.autoconfigure.web.reactive.ReactiveWebSecurityAutoConfiguration",
            "security.autoconfigure.actuate.web.servlet.ManagementWebSecurityAutoConfiguration",
            "security.autoconfigure.actuate.web.reactive.ReactiveManagementWebSecurityAutoConfiguration");

    /** With both on the class path Boot would serve WebFlux from Tomcat. */
    private static final List<String> REACTIVE_TOMCAT =
            List.of("tomcat.autoconfigure.reactive.TomcatReactiveWebServerAutoConfiguration");

    public static Server open(WebApplicationType type, Class<?> application, String... properties) {
        return start(type, application, SECURITY, properties);
    }

    public static Server secured(WebApplicationType type, Class<?> application, String... properties) {
        return start(type, application, List.of(), properties);
    }

    private static Server start(
            WebApplicationType type, Class<?> application, List<String> excluded, String... properties) {
        ConfigurableApplicationContext context = new SpringApplicationBuilder(application)
                .web(type)
                .registerShutdownHook(false)
                .initializers(started -> preferNetty(type, started))
                .properties(
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "server.shutdown=immediate",
                        "spring.main.banner-mode=off",
                        // Tomcat and Netty both offer a management context.
                        "spring.main.allow-bean-definition-overriding=true",
                        "management.endpoints.web.exposure.include=cputimed,prometheus,health",
                        "spring.autoconfigure.exclude="
                                + Stream.concat(excluded.stream(), REACTIVE_TOMCAT.stream())
                                        .map(name -> BOOT + name)
                                        .collect(Collectors.joining(",")))
                .properties(properties)
                .run();
        Environment environment = context.getEnvironment();
        return new Server(context, new Http(environment.getProperty("local.server.port", Integer.class, -1)));
    }

    /** Boot 3 has no auto-configuration of its own for a reactive Tomcat, but it gives way to a bean. */
    private static void preferNetty(WebApplicationType type, ConfigurableApplicationContext context) {
        String factory = BOOT + "web.embedded.netty.NettyReactiveWebServerFactory";
        if (type == WebApplicationType.REACTIVE && ClassUtils.isPresent(factory, null)) {
            ((GenericApplicationContext) context).registerBean(ClassUtils.resolveClassName(factory, null));
        }
    }

    public <T> T bean(Class<T> type) {
        return context.getBean(type);
    }

    /** One figure of one timer, from the endpoint. */
    public double figure(String name, String path) {
        return JsonPath.<Number>read(
                        http.get("/actuator/cputimed?name=" + URLEncoder.encode(name, StandardCharsets.UTF_8)),
                        "timers[0]." + path)
                .doubleValue();
    }

    @Override
    public void close() {
        context.close();
    }
}
