package io.github.cputimed.autoconfigure;

import org.springframework.boot.autoconfigure.condition.ConditionOutcome;
import org.springframework.boot.autoconfigure.condition.SpringBootCondition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Matches {@code cputimed.enabled}. Boot's property condition would take a misspelt value for "off" in silence. */
final class OnEnabled extends SpringBootCondition {

    @Override
    public ConditionOutcome getMatchOutcome(ConditionContext context, AnnotatedTypeMetadata metadata) {
        boolean enabled = CpuTimedProperties.isEnabled(context.getEnvironment());
        return new ConditionOutcome(enabled, "cputimed.enabled is " + enabled);
    }
}
