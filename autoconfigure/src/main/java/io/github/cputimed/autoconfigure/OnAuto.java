package io.github.cputimed.autoconfigure;

import io.github.cputimed.autoconfigure.internal.libraries.OptionalLibraries;
import java.util.Set;
import org.springframework.boot.autoconfigure.condition.ConditionOutcome;
import org.springframework.boot.autoconfigure.condition.SpringBootCondition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Matches where a part of {@code cputimed.auto} is on. */
abstract class OnAuto extends SpringBootCondition {
    private OnAuto() {}

    abstract boolean isOn(Set<String> parts, Environment environment);

    @Override
    public final ConditionOutcome getMatchOutcome(ConditionContext context, AnnotatedTypeMetadata metadata) {
        Set<String> parts = CpuTimedProperties.autoParts(context.getEnvironment());
        return new ConditionOutcome(isOn(parts, context.getEnvironment()), "cputimed.auto is " + parts);
    }

    static final class Requests extends OnAuto {
        @Override
        boolean isOn(Set<String> parts, Environment environment) {
            return parts.contains("requests");
        }
    }

    static final class Observations extends OnAuto {
        @Override
        boolean isOn(Set<String> parts, Environment environment) {
            return parts.contains("observations");
        }
    }

    /** Where datasource-micrometer observes statements, they are among the observations. */
    static final class Sql extends OnAuto {
        @Override
        boolean isOn(Set<String> parts, Environment environment) {
            return parts.contains("sql") || (parts.contains("observations") && hasDatasourceMicrometer(environment));
        }

        static boolean hasDatasourceMicrometer(Environment environment) {
            return OptionalLibraries.has(
                            "net.ttddyy.observation.boot.autoconfigure.DataSourceObservationAutoConfiguration")
                    && environment.getProperty("jdbc.datasource-proxy.enabled", Boolean.class, true);
        }
    }
}
