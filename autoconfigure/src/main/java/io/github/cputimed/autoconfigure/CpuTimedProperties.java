package io.github.cputimed.autoconfigure;

import io.github.cputimed.autoconfigure.internal.methods.patterns.BeanPattern;
import io.github.cputimed.autoconfigure.internal.methods.selection.MethodSelector;
import io.github.cputimed.internal.settings.LimitSettings;
import io.github.cputimed.internal.settings.Settings;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.ConfigurationPropertyState;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.boot.convert.DurationUnit;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.env.Environment;

/**
 * The {@code cputimed.*} properties. They are bound by hand, as the advisor needs them before Boot's binder bean is ready.
 *
 * @param enabled Whether to time anything. When false, no bean is proxied.
 * @param order Order of the timing advice. The default lies outside transactions, caching and method security.
 * @param histogram Whether to publish wall and CPU time in 19 buckets from 10 microseconds to 10 seconds.
 * @param auto What to time with no annotation or pattern: any of requests, observations, sql and beans, or all.
 * @param include Patterns of beans to time without an annotation, such as com.acme.*Service, com.acme.Pricing#quote* or
 *     an annotation's name after an at sign.
 * @param exclude Patterns of beans and methods never to time, even if annotated.
 * @param weave Patterns of code for the agent to time, such as com.acme.Parser#parse. It need not be a bean.
 * @param tagKeys Tag keys that the annotations may use. Every series carries them all.
 * @param summaryAtShutdown Whether to log the call tree when the application stops.
 */
@ConfigurationProperties(CpuTimedProperties.PREFIX)
record CpuTimedProperties(
        @DefaultValue("" + CpuTimedProperties.ENABLED) boolean enabled,
        @DefaultValue("" + CpuTimedProperties.ORDER) int order,
        @DefaultValue("" + CpuTimedProperties.HISTOGRAM) boolean histogram,
        @DefaultValue List<String> auto,
        @DefaultValue List<String> include,
        @DefaultValue List<String> exclude,
        @DefaultValue List<String> weave,
        @DefaultValue List<String> tagKeys,

        @DefaultValue("" + CpuTimedProperties.SUMMARY_AT_SHUTDOWN)
        boolean summaryAtShutdown,

        @DefaultValue Measure measure,
        @DefaultValue Sampling sampling,
        @DefaultValue Clock clock,
        @DefaultValue Slow slow,
        @DefaultValue Incidents incidents,
        @DefaultValue Release release,
        @DefaultValue Limits limits) {

    static final String PREFIX = "cputimed";
    static final boolean ENABLED = true;
    static final int ORDER = -1000;
    static final boolean HISTOGRAM = false;
    static final boolean SUMMARY_AT_SHUTDOWN = false;

    private static final List<String> AUTO_PARTS = List.of("requests", "observations", "sql", "beans");
    private static final Duration MAX_WINDOW = Duration.ofMillis(1);
    private static final Duration MAX_THRESHOLD = Duration.ofDays(365);

    /** Deeper trees pass the nesting that JSON writers allow. */
    private static final int MAX_TREE_DEPTH = 200;

    private static final Pattern TAG_KEY = Pattern.compile("[a-zA-Z][a-zA-Z0-9_.-]*");
    private static final Set<String> RESERVED_KEYS =
            new TreeSet<>(List.of("class", "method", "name", "exception", "le", "quantile", "job", "instance"));

    /**
     * What to measure besides wall and CPU time.
     *
     * @param allocation Whether to measure the heap bytes that a call allocates.
     * @param userSystem Whether to split CPU time into user and system time. On Linux this needs net.java.dev.jna:jna.
     * @param waits Whether to divide the time off the CPU by its reason.
     */
    record Measure(
            @DefaultValue("" + Settings.ALLOCATION) boolean allocation,
            @DefaultValue("" + Settings.SPLIT) boolean userSystem,
            @DefaultValue("" + Settings.WAITS) boolean waits) {}

    /**
     * How closely the calls inside a busy route are measured.
     *
     * @param enabled Whether only a sample of busy requests is read in full. When false, no figure is an estimate.
     */
    record Sampling(@DefaultValue("" + Settings.SAMPLING) boolean enabled) {}

    /**
     * How the CPU clock is read.
     *
     * @param window For how long after reading the CPU clock it is taken to advance with wall time, from 0 (always read)
     *     to 1ms. By default 16 times the measured cost of a read, and at most 20us.
     */
    record Clock(@Nullable Duration window) {}

    /**
     * When a call is slow.
     *
     * @param wall Wall time above which a call is logged and kept as slow. Off by default.
     * @param cpu CPU time above which a call is logged and kept as slow. Off by default.
     * @param request What open, slow and dearest calls keep of their request: none, or its path, which can hold personal data.
     */
    record Slow(
            @Nullable Duration wall,
            @Nullable Duration cpu,
            @DefaultValue("none") Request request) {
        enum Request {
            NONE,
            PATH
        }
    }

    /**
     * The reports that incidents save.
     *
     * @param directory Where to save a report of each incident, and a baseline of each release. Off by default.
     * @param cpu Share of the cores that the process may use above which it is an incident, from 0 to 1.
     * @param after For how long trouble must last to be an incident.
     * @param keep Most reports that are kept for this application.
     */
    record Incidents(
            @Nullable String directory,
            @DefaultValue("" + Incidents.CPU) double cpu,

            @DefaultValue(Incidents.AFTER_SECONDS + "s") @DurationUnit(ChronoUnit.SECONDS)
            Duration after,

            @DefaultValue("" + Incidents.KEEP) int keep) {
        static final double CPU = 0.8;
        static final int AFTER_SECONDS = 20;
        static final int KEEP = 20;
    }

    /**
     * How this release is remembered, where cputimed.incidents.directory is set.
     *
     * @param name Name of this release. By default it comes from the build's version and commit.
     * @param warmUp For how long after the first call nothing is remembered. By default until the compiler is quiet, and at most 3m.
     */
    record Release(
            @Nullable String name,
            @DurationUnit(ChronoUnit.SECONDS) @Nullable Duration warmUp) {}

    /**
     * The caps on memory and series.
     *
     * @param timers Most timed methods and sections.
     * @param exceptions Most values of the exception tag for one timer.
     * @param tagValues Most values for one tag key.
     * @param tagLength Most characters in a tag's value.
     * @param series Most combinations of tags and exceptions in total, beyond each timer's first.
     * @param treeDepth Most levels in the call tree, up to 200.
     * @param treeNodes Most nodes in the call tree.
     * @param slowCalls How many slow calls are kept: the latest and the worst.
     * @param names Most names taken from observations, and again from views.
     * @param pools Most pools of threads with a name of their own.
     * @param statements Most SQL statements with a timer of their own.
     */
    record Limits(
            @DefaultValue("" + LimitSettings.TIMERS) int timers,
            @DefaultValue("" + LimitSettings.EXCEPTIONS) int exceptions,
            @DefaultValue("" + LimitSettings.TAG_VALUES) int tagValues,
            @DefaultValue("" + LimitSettings.TAG_LENGTH) int tagLength,
            @DefaultValue("" + LimitSettings.SERIES) int series,
            @DefaultValue("" + LimitSettings.TREE_DEPTH) int treeDepth,
            @DefaultValue("" + LimitSettings.TREE_NODES) int treeNodes,
            @DefaultValue("" + LimitSettings.SLOW_CALLS) int slowCalls,
            @DefaultValue("" + LimitSettings.NAMES) int names,
            @DefaultValue("" + LimitSettings.POOLS) int pools,
            @DefaultValue("" + LimitSettings.STATEMENTS) int statements) {}

    static CpuTimedProperties bind(Environment environment) {
        return noneIsSet(environment)
                ? defaults()
                : naming(() -> Binder.get(environment).bindOrCreate(PREFIX, CpuTimedProperties.class));
    }

    static boolean isEnabled(Environment environment) {
        return noneIsSet(environment)
                || naming(() -> Binder.get(environment).bind(PREFIX + ".enabled", Boolean.class))
                        .orElse(ENABLED);
    }

    /** What binding gives where nothing is set. In a cold JVM, the binder takes tens of milliseconds to find that out. */
    static CpuTimedProperties defaults() {
        return new CpuTimedProperties(
                ENABLED,
                ORDER,
                HISTOGRAM,
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                SUMMARY_AT_SHUTDOWN,
                new Measure(Settings.ALLOCATION, Settings.SPLIT, Settings.WAITS),
                new Sampling(Settings.SAMPLING),
                new Clock(null),
                new Slow(null, null, Slow.Request.NONE),
                new Incidents(null, Incidents.CPU, Duration.ofSeconds(Incidents.AFTER_SECONDS), Incidents.KEEP),
                new Release(null, null),
                new Limits(
                        LimitSettings.TIMERS,
                        LimitSettings.EXCEPTIONS,
                        LimitSettings.TAG_VALUES,
                        LimitSettings.TAG_LENGTH,
                        LimitSettings.SERIES,
                        LimitSettings.TREE_DEPTH,
                        LimitSettings.TREE_NODES,
                        LimitSettings.SLOW_CALLS,
                        LimitSettings.NAMES,
                        LimitSettings.POOLS,
                        LimitSettings.STATEMENTS));
    }

    /** A source that cannot list its properties may hold any. */
    private static boolean noneIsSet(Environment environment) {
        ConfigurationPropertyName prefix = ConfigurationPropertyName.of(PREFIX);
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            if (source.containsDescendantOf(prefix) != ConfigurationPropertyState.ABSENT
                    || source.getConfigurationProperty(prefix) != null) {
                return false;
            }
        }
        return true;
    }

    /** Has a failure name the value as well as the property. */
    private static <T> T naming(Supplier<T> binding) {
        try {
            return binding.get();
        } catch (BindException failure) {
            ConfigurationProperty property = failure.getProperty();
            throw property == null
                    ? failure
                    : new InvalidConfigurationPropertyValueException(
                            property.getName().toString(),
                            property.getValue(),
                            NestedExceptionUtils.getMostSpecificCause(failure).toString());
        }
    }

    /** Checks the values that an engine takes. */
    Settings toSettings(Environment environment) {
        if (limits.treeDepth > MAX_TREE_DEPTH) {
            throw invalid("limits.tree-depth", limits.treeDepth, "It must be at most " + MAX_TREE_DEPTH + ".");
        }
        return new Settings(
                duration(environment, "clock.window", clock.window, MAX_WINDOW, "1ms, such as 20us"),
                measure.allocation,
                measure.userSystem,
                measure.waits,
                sampling.enabled,
                checkedTagKeys(),
                duration(environment, "slow.wall", slow.wall, MAX_THRESHOLD, "365d, such as 500ms"),
                duration(environment, "slow.cpu", slow.cpu, MAX_THRESHOLD, "365d, such as 100ms"),
                new LimitSettings(
                        limit("timers", limits.timers),
                        limit("exceptions", limits.exceptions),
                        limit("tag-values", limits.tagValues),
                        limit("tag-length", limits.tagLength),
                        limit("series", limits.series),
                        limit("tree-depth", limits.treeDepth),
                        limit("tree-nodes", limits.treeNodes),
                        limit("slow-calls", limits.slowCalls),
                        limit("names", limits.names),
                        limit("pools", limits.pools),
                        limit("statements", limits.statements)));
    }

    Incidents checkedIncidents(Environment environment) {
        if (!(incidents.cpu > 0 && incidents.cpu <= 1)) {
            throw invalid(
                    "incidents.cpu", incidents.cpu, "It is a share of the cores, above 0 and at most 1, such as 0.8.");
        }
        if (incidents.keep < 1) {
            throw invalid("incidents.keep", incidents.keep, "It must be at least 1.");
        }
        if (incidents.after.toSeconds() < 1 || incidents.after.toDays() > 0) {
            throw invalid(
                    "incidents.after",
                    environment.getProperty("cputimed.incidents.after", incidents.after.toString()),
                    "It must be at least 1s and under a day, such as 20s.");
        }
        try {
            var unused = Path.of(Objects.requireNonNullElse(incidents.directory, ""));
        } catch (InvalidPathException malformed) {
            throw invalid(
                    "incidents.directory",
                    String.valueOf(incidents.directory),
                    "It is no path: " + malformed.getReason());
        }
        return incidents;
    }

    Release checkedRelease(Environment environment) {
        return new Release(
                release.name,
                duration(environment, "release.warm-up", release.warmUp, Duration.ofDays(1), "1d, such as 2m"));
    }

    /** The parts of {@code cputimed.auto} that are on. */
    Set<String> autoParts() {
        return autoParts(auto);
    }

    static Set<String> autoParts(Environment environment) {
        return noneIsSet(environment)
                ? Set.of()
                : autoParts(naming(() -> Binder.get(environment).bind(PREFIX + ".auto", Bindable.listOf(String.class)))
                        .orElse(List.of()));
    }

    private static Set<String> autoParts(List<String> values) {
        Set<String> parts = new HashSet<>();
        for (String entry : entries(values)) {
            String part = entry.toLowerCase(Locale.ROOT);
            if (!part.equals("all") && !AUTO_PARTS.contains(part)) {
                throw invalid(
                        "auto",
                        entry,
                        "It takes any of " + String.join(", ", AUTO_PARTS) + ", or all. Leave it empty for none.");
            }
            parts.addAll(part.equals("all") ? AUTO_PARTS : List.of(part));
        }
        return parts;
    }

    MethodSelector toSelection(List<String> ownPackages) {
        return new MethodSelector(
                patterns("include", include), patterns("exclude", exclude), ownPackages, checkedTagKeys());
    }

    List<BeanPattern> weavePatterns() {
        return patterns("weave", weave);
    }

    private List<String> checkedTagKeys() {
        List<String> keys = entries(tagKeys);
        Set<String> labels = new HashSet<>();
        for (String key : keys) {
            if (!TAG_KEY.matcher(key).matches()) {
                throw invalid("tag-keys", key, "A key is a letter followed by letters, digits, '_', '.' or '-'.");
            }
            if (RESERVED_KEYS.contains(key)) {
                throw invalid("tag-keys", key, "The keys " + RESERVED_KEYS + " are reserved.");
            }
            if (measure.waits && key.equals("reason")) {
                throw invalid("tag-keys", key, "With cputimed.measure.waits on, cputimed.wait has a tag of that name.");
            }
            if (!labels.add(key.replaceAll("[.-]", "_"))) {
                throw invalid("tag-keys", key, "In Prometheus it would be the same label as an earlier key.");
            }
        }
        return keys;
    }

    private static List<BeanPattern> patterns(String property, List<String> values) {
        List<BeanPattern> patterns = new ArrayList<>();
        for (String entry : entries(values)) {
            try {
                patterns.add(BeanPattern.parse("cputimed." + property, entry));
            } catch (IllegalArgumentException malformed) {
                throw invalid(property, entry, String.valueOf(malformed.getMessage()));
            }
        }
        return patterns;
    }

    /** Forgives spaces, a trailing comma, repeats, and commas inside one item of a YAML list. */
    private static List<String> entries(List<String> values) {
        Set<String> entries = new LinkedHashSet<>();
        for (String entry : String.join(",", values).split(",", -1)) {
            entries.add(entry.strip());
        }
        entries.remove("");
        return List.copyOf(entries);
    }

    private static @Nullable Duration duration(
            Environment environment, String property, @Nullable Duration value, Duration max, String maxText) {
        if (value != null && (value.isNegative() || value.compareTo(max) > 0)) {
            String asWritten = environment.getProperty("cputimed." + property, value.toString());
            throw invalid(property, asWritten, "It must lie between 0 and " + maxText + ".");
        }
        return value;
    }

    private static int limit(String name, int value) {
        if (value < 1) {
            throw invalid("limits." + name, value, "It must be at least 1.");
        }
        return value;
    }

    private static RuntimeException invalid(String property, Object value, String reason) {
        return new InvalidConfigurationPropertyValueException("cputimed." + property, value, reason);
    }
}
