package io.github.cputimed.autoconfigure.internal.auto.observations;

import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimer;
import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimers;
import io.github.cputimed.autoconfigure.internal.auto.names.IdMasking;
import io.github.cputimed.internal.text.Text;
import io.github.cputimed.internal.timers.TimerId;
import io.micrometer.observation.Observation;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.support.ScheduledTaskObservationContext;

/** Names the timer of an observation. No id, no token and nothing that a client chose gets into a name. */
final class ObservationNames {
    private static final String CLASS = "observation";
    private static final String DEFAULT_NAME = "method.observed";
    private static final int MAX_REMEMBERED = 2_000;
    private static final Pattern ADDRESS = Pattern.compile("[\\d.]+|\\[?[\\p{XDigit}:]*:[\\p{XDigit}:]*]?");

    private final AutoTimers timers;
    private final FilteredTags filtered;

    /** Holds only sources without data in them. */
    private final Map<Source, TimerId> remembered = new ConcurrentHashMap<>();

    /** All that a name is made from. An outgoing call has a host, and its address as the text. */
    private record Source(
            String kind,
            @Nullable String verb,
            @Nullable String host,
            @Nullable String text) {
        static Source of(Observation.ContextView context) {
            String kind = kindOf(context);
            String host = AutoTimer.valueOf("client.name", context);
            String verb = host == null ? null : AutoTimer.valueOf("method", context);
            if (verb != null) {
                return new Source(kind, verb, host, AutoTimer.valueOf("uri", context));
            }
            if (context.getContextualName() == null
                    && (kind.equals("spring.batch.job") || kind.equals("spring.batch.step"))) {
                String own = AutoTimer.valueOf(kind + ".name", context);
                return new Source(
                        kind, null, null, own == null ? null : kind.substring(kind.lastIndexOf('.') + 1) + " " + own);
            }
            if (kind.equals("lettuce") && context.getContextualName() != null) {
                return new Source(kind, null, null, "redis " + context.getContextualName());
            }
            // A GraphQL request is named after its operation, which the client names.
            return new Source(kind, null, null, kind.equals("graphql.request") ? null : context.getContextualName());
        }
    }

    ObservationNames(AutoTimers timers, FilteredTags filtered) {
        this.timers = timers;
        this.filtered = filtered;
    }

    /** Null unless it stands for one method, as a scheduled task's and that of {@code @Observed} do. */
    static @Nullable TimerId ofMethod(Observation.ContextView context) {
        // Spring gives the canonical name, which for a nested class is not that of its bean's timers.
        if (context instanceof ScheduledTaskObservationContext task
                && !task.getTargetClass().getName().equals(task.getTargetClass().getCanonicalName())) {
            return AutoTimers.idOf(task.getTargetClass(), task.getMethod().getName());
        }
        String className = first(context, "code.namespace", "class");
        String method = className == null ? null : first(context, "code.function", "method");
        if (className == null || method == null) {
            return null;
        }
        // A lambda's class has an address in its name, which differs from one run to the next.
        String stable = className.contains("$$") ? className.substring(0, className.indexOf("$$")) : className;
        boolean hasItsOwnName =
                context.getLowCardinalityKeyValue("class") != null && !DEFAULT_NAME.equals(context.getName());
        String simpleName = stable.substring(Math.max(stable.lastIndexOf('.'), stable.lastIndexOf('$')) + 1);
        return new TimerId(stable, method, hasItsOwnName ? kindOf(context) : simpleName + "." + method);
    }

    /** Its contextual name may be set as late as its stop. */
    TimerId of(Observation.ContextView context) {
        TimerId method = ofMethod(context);
        if (method != null) {
            return timers.names().admit(method.className(), method.name())
                    ? method
                    : folded(IdMasking.mask(kindOf(context)));
        }
        Source source = Source.of(context);
        TimerId known = remembered.get(source);
        if (known != null) {
            return known;
        }
        TimerId id = derive(source, context);
        if (!timers.names().admit(id.method().equals(id.name()) ? CLASS : id.method(), id.name())) {
            return folded(id.method());
        }
        if (remembered.size() < MAX_REMEMBERED
                && id.method().equals(source.kind)
                && (source.text == null
                        || source.text.equals(TimerId.NONE)
                        || id.name().endsWith(source.text))) {
            remembered.put(source, id);
        }
        return id;
    }

    /** Its name as it stands, whether or not there is room for that. */
    TimerId describe(Observation.ContextView context) {
        TimerId method = ofMethod(context);
        if (method != null) {
            return method;
        }
        Source source = Source.of(context);
        TimerId known = remembered.get(source);
        return known != null ? known : derive(source, context);
    }

    static String kindOf(Observation.ContextView context) {
        String name = context.getName();
        return name == null || name.isBlank() ? TimerId.NONE : Text.label(name, 200);
    }

    private TimerId folded(String kind) {
        String name = timers.names().admit(CLASS, kind) ? kind : TimerId.OTHER;
        return new TimerId(CLASS, name, name);
    }

    private TimerId derive(Source source, Observation.ContextView context) {
        String kind = IdMasking.mask(source.kind);
        Map<String, String> changed = filtered.of(source.kind, context.getLowCardinalityKeyValues());
        if (source.host != null) {
            String host = changed.getOrDefault("client.name", source.host);
            String uri = changed.getOrDefault("uri", source.text == null ? "" : source.text);
            String address =
                    (ADDRESS.matcher(host).matches() ? host : IdMasking.mask(host.substring(host.lastIndexOf('@') + 1)))
                            + (uri.startsWith("/") ? IdMasking.mask(IdMasking.pathOf(uri)) : "");
            return new TimerId(CLASS, kind, ("http " + source.verb + " " + address).strip());
        }
        if (source.text == null || source.text.isBlank()) {
            return new TimerId(CLASS, kind, kind);
        }
        String name = source.text;
        for (Map.Entry<String, String> tag : changed.entrySet()) {
            String value = AutoTimer.valueOf(tag.getKey(), context);
            if (value != null && !value.isEmpty()) {
                name = name.replaceAll(
                        "(?i)(?<!\\p{Alnum})" + Pattern.quote(value) + "(?!\\p{Alnum})",
                        Matcher.quoteReplacement(tag.getValue().isEmpty() ? "{id}" : tag.getValue()));
            }
        }
        return new TimerId(CLASS, kind, IdMasking.mask(name.replaceAll("\\?\\S+", "")));
    }

    private static @Nullable String first(Observation.ContextView context, String key, String otherKey) {
        String value = AutoTimer.valueOf(key, context);
        return value != null ? value : AutoTimer.valueOf(otherKey, context);
    }
}
