package io.github.cputimed.autoconfigure;

import io.github.cputimed.autoconfigure.internal.methods.inventory.TimedMethodInventory;
import io.github.cputimed.autoconfigure.internal.methods.patterns.BeanPattern;
import io.github.cputimed.autoconfigure.internal.methods.woven.AgentAccess;
import java.util.List;
import java.util.function.BiConsumer;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;

/** One context's part in the application's use of the agent. */
final class AgentRegistration {

    private final AgentAccess weave;
    private final AgentAccess.Context context;
    private final TimedMethodInventory inventory;
    private final ConfigurableListableBeanFactory beans;

    AgentRegistration(
            AgentAccess weave,
            AgentAccess.Context context,
            TimedMethodInventory inventory,
            ConfigurableListableBeanFactory beans) {
        this.weave = weave;
        this.context = context;
        this.inventory = inventory;
        this.beans = beans;
    }

    /** A pattern that is refused stops start-up. One that has no effect gets a warning, with its subject. */
    void start(CpuTimedProperties properties, BiConsumer<String, String> warn) {
        List<BeanPattern> patterns = properties.weavePatterns();
        weave.join(context);
        for (BeanPattern pattern : patterns) {
            try {
                if (weave.add(pattern, properties.limits().timers()) == 0) {
                    warn.accept(pattern.subject(), pattern.subject() + " matches no method that can be woven so far.");
                }
            } catch (IllegalArgumentException refused) {
                if (weave.isOn()) {
                    stop();
                    throw new InvalidConfigurationPropertyValueException(
                            AgentAccess.PROPERTY, pattern, refused.getMessage());
                }
                warn.accept(pattern.subject(), pattern.subject() + " times nothing. " + refused.getMessage());
            }
        }
    }

    void onPlainBean(String name, Object bean) {
        if (weave.isOn()
                && beans.containsBeanDefinition(name)
                && beans.getMergedBeanDefinition(name).isSingleton()) {
            weave.own(bean, inventory.isAnnotatedByItsFactory(name));
        }
    }

    void stop() {
        weave.leave(context);
    }
}
