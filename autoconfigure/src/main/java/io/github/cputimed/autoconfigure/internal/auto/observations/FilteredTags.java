package io.github.cputimed.autoconfigure.internal.auto.observations;

import io.github.cputimed.internal.timers.TimerId;
import io.micrometer.common.KeyValues;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.core.instrument.config.MeterFilterReply;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** Finds the values that the application's meter filters keep out of an observation's own meter. */
public final class FilteredTags {
    /** Micrometer has a way to add a filter, but none to list them. */
    public static final @Nullable Field FILTERS =
            ReflectionUtils.findField(MeterRegistry.class, "filters", MeterFilter[].class);

    private final Supplier<@Nullable MeterRegistry> registry;

    private final @Nullable Field field;

    public FilteredTags(Supplier<@Nullable MeterRegistry> registry) {
        this(registry, FILTERS);
    }

    FilteredTags(Supplier<@Nullable MeterRegistry> registry, @Nullable Field field) {
        this.field = field;
        this.registry = registry;
    }

    /** For each key whose value a filter changes, what it puts there. That is empty where it drops or denies the value. */
    Map<String, String> of(String meter, KeyValues keys) {
        Tags tags = Tags.of(
                keys.stream().map(key -> Tag.of(key.getKey(), key.getValue())).toList());
        Meter.Id id = new Meter.Id(meter, tags, null, null, Meter.Type.TIMER);
        Map<String, String> changed = new HashMap<>();
        Stream.ofNullable(registry.get())
                .flatMap(FilteredTags::withItsParts)
                .forEach(each -> compare(id, filtersOf(each), changed));
        return changed;
    }

    private static void compare(Meter.Id id, @Nullable List<MeterFilter> filters, Map<String, String> changed) {
        if (filters == null) {
            // Any value might be one that they hide.
            id.getTags().forEach(tag -> changed.put(tag.getKey(), ""));
            return;
        }
        Meter.Id mapped = map(id, filters);
        boolean denied = isDenied(mapped, filters);
        for (Tag tag : id.getTags()) {
            String value = mapped.getTag(tag.getKey());
            if (denied && !isDenied(map(id.withTag(Tag.of(tag.getKey(), TimerId.NONE)), filters), filters)) {
                changed.put(tag.getKey(), "");
            } else if (!tag.getValue().equals(value)
                    && mapped.getTags().stream().noneMatch(renamed -> isRenamed(tag, renamed, id))) {
                changed.put(tag.getKey(), value == null ? "" : value);
            }
        }
    }

    private static boolean isRenamed(Tag tag, Tag renamed, Meter.Id before) {
        return renamed.getValue().equals(tag.getValue()) && before.getTag(renamed.getKey()) == null;
    }

    private static Meter.Id map(Meter.Id id, List<MeterFilter> filters) {
        Meter.Id mapped = id;
        for (MeterFilter filter : filters) {
            mapped = filter.map(mapped);
        }
        return mapped;
    }

    private static boolean isDenied(Meter.Id id, List<MeterFilter> filters) {
        return filters.stream()
                        .map(filter -> filter.accept(id))
                        .filter(reply -> reply != MeterFilterReply.NEUTRAL)
                        .findFirst()
                        .orElse(MeterFilterReply.ACCEPT)
                == MeterFilterReply.DENY;
    }

    /** Null where they cannot be read. */
    private @Nullable List<MeterFilter> filtersOf(MeterRegistry registry) {
        return field == null
                        || !field.trySetAccessible()
                        || !(ReflectionUtils.getField(field, registry) instanceof MeterFilter[] filters)
                ? null
                : Stream.of(filters)
                        .filter(filter -> !isACap(filter.getClass()))
                        .toList();
    }

    /** A cap counts what it is asked, and has nothing against any one value. */
    private static boolean isACap(Class<?> filter) {
        Method maker = filter.getNestHost() == MeterFilter.class ? filter.getEnclosingMethod() : null;
        return filter.getName().startsWith("org.springframework.boot.")
                || (maker != null && maker.getName().startsWith("maximumAllowable"));
    }

    private static Stream<MeterRegistry> withItsParts(MeterRegistry registry) {
        return registry instanceof CompositeMeterRegistry composite
                ? Stream.concat(
                        Stream.of(registry), composite.getRegistries().stream().flatMap(FilteredTags::withItsParts))
                : Stream.of(registry);
    }
}
