package io.github.cputimed.autoconfigure;

import io.github.cputimed.autoconfigure.internal.app.TimedApplication;
import io.github.cputimed.autoconfigure.internal.diagnosis.Diagnostician;
import io.github.cputimed.autoconfigure.internal.endpoint.CpuTimedEndpoint;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Views;
import io.github.cputimed.autoconfigure.internal.methods.woven.AgentAccess;
import java.time.Duration;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;

/** The actuator endpoint, where the application exposes it, and the reports that incidents save. Both need the actuator. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
final class EndpointConfiguration {
    private static final String UNRESTRICTED = "unrestricted";

    private static final Duration LONGEST_REST = Duration.ofSeconds(2);

    /** A parent context's serves its children too. */
    @Bean
    @Lazy
    @ConditionalOnMissingBean
    static Diagnostician cpuTimedDiagnostician(
            TimedApplication cpuTimedApplication, ReleaseWatch cpuTimedReleases, Environment environment) {
        Diagnostician diagnostician = new Diagnostician(environment, cpuTimedReleases::releases);
        cpuTimedApplication.everySecond("cputimed-diagnosis", LONGEST_REST, diagnostician::watch);
        return diagnostician;
    }

    /** A parent context's serves its children too. */
    @Bean
    @ConditionalOnMissingBean
    static ReleaseWatch cpuTimedReleases(TimedApplication cpuTimedApplication, ConfigurableApplicationContext context) {
        return new ReleaseWatch(cpuTimedApplication, context);
    }

    @Bean
    @Lazy
    static Views cpuTimedViews(
            ContextEngine cpuTimedEngine,
            TimedApplication cpuTimedApplication,
            AgentAccess cpuTimedWeave,
            Diagnostician cpuTimedDiagnostician,
            ApplicationContext context) {
        return new Views(
                cpuTimedEngine::running,
                context,
                cpuTimedDiagnostician,
                cpuTimedApplication.notebook(),
                cpuTimedWeave,
                CpuTimedProperties.autoParts(context.getEnvironment()));
    }

    @Bean
    static IncidentWatch cpuTimedIncidents(
            ObjectProvider<Views> cpuTimedViews, ConfigurableApplicationContext context) {
        return new IncidentWatch(
                CpuTimedProperties.bind(context.getEnvironment()).checkedIncidents(context.getEnvironment()),
                cpuTimedViews::getObject,
                context);
    }

    @Bean
    @ConditionalOnAvailableEndpoint
    static CpuTimedEndpoint cpuTimedEndpoint(
            Views cpuTimedViews, AgentAccess cpuTimedWeave, IncidentWatch cpuTimedIncidents, Environment environment) {
        return new CpuTimedEndpoint(
                cpuTimedViews, cpuTimedWeave, cpuTimedIncidents.directory(), allowsWrites(environment));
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
