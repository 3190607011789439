package com.acme.shop;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.Server;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.Bean;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.util.ClassUtils;
import org.springframework.util.FileSystemUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.util.function.ThrowingSupplier;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** An application into which the manual's own security example has been pasted. */
final class SecurityExample {
    private static final String BOOT_4 =
            "org.springframework.boot.security.autoconfigure.actuate.web.servlet.EndpointRequest";
    private static final String BOOT_3 =
            "org.springframework.boot.actuate.autoconfigure.security.servlet.EndpointRequest";

    private static final SingletonSupplier<Class<?>> PASTED =
            SingletonSupplier.of(ThrowingSupplier.<Class<?>>of(SecurityExample::compile));

    @RestController
    static class Orders {
        @GetMapping("/orders")
        String orders() {
            return "orders";
        }

        @Bean
        UserDetailsService users() {
            return new InMemoryUserDetailsManager(
                    User.withUsername("ops")
                            .password("{noop}secret")
                            .roles("OPS")
                            .build(),
                    User.withUsername("user")
                            .password("{noop}secret")
                            .roles("USER")
                            .build());
        }
    }

    private SecurityExample() {}

    static Server start(String... properties) {
        return Server.secured(
                WebApplicationType.SERVLET,
                PASTED.obtain(),
                Stream.concat(Stream.of("management.endpoint.cputimed.access=unrestricted"), Stream.of(properties))
                        .toArray(String[]::new));
    }

    private static Class<?> compile() throws IOException, IllegalAccessException {
        Matcher example = Pattern.compile("(?s)## Secure the endpoint.*?```java(.*?)```")
                .matcher(Files.readString(Path.of("../../docs/production.md")));
        assertThat(example.find()).isTrue();
        Path folder = Files.createTempDirectory("security-example");
        try {
            Path source = Files.writeString(folder.resolve("Pasted.java"), """
                    package com.acme.shop;
                    import %s;
                    import org.springframework.boot.actuate.endpoint.web.WebServerNamespace;
                    import org.springframework.context.ApplicationContext;
                    import org.springframework.context.annotation.*;
                    import org.springframework.core.annotation.Order;
                    import org.springframework.security.config.Customizer;
                    import org.springframework.security.config.annotation.web.builders.HttpSecurity;
                    import org.springframework.security.web.SecurityFilterChain;
                    import org.springframework.security.web.util.matcher.RequestMatcher;
                    @Configuration(proxyBeanMethods = false)
                    @org.springframework.boot.autoconfigure.EnableAutoConfiguration
                    @Import(SecurityExample.Orders.class)
                    class Pasted { %s }
                    """.formatted(
                            ClassUtils.isPresent(BOOT_4, null) ? BOOT_4 : BOOT_3, example.group(1)));
            assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", source.toString()))
                    .isZero();
            return MethodHandles.lookup().defineClass(Files.readAllBytes(folder.resolve("Pasted.class")));
        } finally {
            FileSystemUtils.deleteRecursively(folder);
        }
    }
}
