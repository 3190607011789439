package io.github.cputimed.autoconfigure.internal.auto.jobs;

import io.github.cputimed.autoconfigure.internal.notes.Notebook;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.Locale;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ReflectionUtils;

/** Says which property makes a broker's listeners visible. Switching it on is the application's choice, as it adds meters and spans. */
public final class UnobservedListeners {
    private UnobservedListeners() {}

    public static void note(ApplicationContext context, Notebook notebook) {
        String rabbit = context.getEnvironment()
                .getProperty("spring.rabbitmq.listener.type", "simple")
                .toLowerCase(Locale.ROOT);
        note(context, notebook, "Kafka", "org.springframework.kafka", "spring.kafka.listener");
        note(context, notebook, "Rabbit", "org.springframework.amqp.rabbit", "spring.rabbitmq.listener." + rabbit);
        note(context, notebook, "Pulsar", "org.springframework.pulsar", "spring.pulsar.listener");
    }

    private static void note(
            ApplicationContext context, Notebook notebook, String broker, String library, String prefix) {
        String registry = library + ".config.internal" + broker + "ListenerEndpointRegistry";
        String property = prefix + ".observation-enabled";
        if (context.containsBean(registry)
                && !Binder.get(context.getEnvironment())
                        .bind(property, Boolean.class)
                        .orElse(false)
                && hasListeners(context.getBean(registry))) {
            notebook.note(
                    broker + " listeners",
                    "cputimed.auto sees a listener through its observation, which Spring Boot leaves off. Set "
                            + property + "=true, or switch it on in a container factory of your own.");
        }
    }

    /** The three registries have this method, but no common type. */
    private static boolean hasListeners(Object registry) {
        Method ids = ReflectionUtils.findMethod(registry.getClass(), "getListenerContainerIds");
        return ids != null
                && ReflectionUtils.invokeMethod(ids, registry) instanceof Collection<?> found
                && !found.isEmpty();
    }
}
