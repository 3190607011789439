package io.github.cputimed.autoconfigure;

import io.github.cputimed.autoconfigure.internal.app.TimedApplication;
import io.github.cputimed.autoconfigure.internal.endpoint.CpuTimedEndpoint;
import io.github.cputimed.autoconfigure.internal.woven.Weave;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

/** The actuator endpoint, where the application has the actuator and exposes it. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
final class EndpointConfiguration {
    private static final String UNRESTRICTED = "unrestricted";

    @Bean
    @ConditionalOnAvailableEndpoint
    static CpuTimedEndpoint cpuTimedEndpoint(
            ContextEngine cpuTimedEngine,
            TimedApplication cpuTimedApplication,
            Weave cpuTimedWeave,
            Environment environment) {
        return new CpuTimedEndpoint(
                cpuTimedEngine::running,
                cpuTimedApplication.findings(),
                cpuTimedWeave,
                CpuTimedProperties.autoParts(environment),
                environment,
                allowsWrites(environment));
    }

    /** Boot also opens writes for {@code enabled=true}, and before 3.4 always. */
    private static boolean allowsWrites(Environment environment) {
        String inherited = environment.getProperty("management.endpoints.access.default", "");
        return isUnrestricted(environment.getProperty("management.endpoint.cputimed.access", inherited))
                && isUnrestricted(environment.getProperty("management.endpoints.access.max-permitted", UNRESTRICTED));
    }

    private static boolean isUnrestricted(String access) {
        return access.strip().equalsIgnoreCase(UNRESTRICTED);
    }
}
