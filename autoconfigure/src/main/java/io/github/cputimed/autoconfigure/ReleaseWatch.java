package io.github.cputimed.autoconfigure;

import io.github.cputimed.autoconfigure.internal.app.TimedApplication;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Instance;
import io.github.cputimed.autoconfigure.internal.release.Comparison;
import io.github.cputimed.autoconfigure.internal.release.Origin;
import io.github.cputimed.autoconfigure.internal.release.ReleaseName;
import io.github.cputimed.autoconfigure.internal.release.Releases;
import io.github.cputimed.internal.engine.TimingEngine;
import io.github.cputimed.internal.text.Text;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.info.BuildProperties;
import org.springframework.boot.info.GitProperties;
import org.springframework.context.ApplicationContext;

/** Keeps this release's baseline from the context's start to its end, if {@code cputimed.incidents.directory} is set. */
final class ReleaseWatch implements SmartInitializingSingleton, DisposableBean {
    private static final Duration LONGEST_REST = Duration.ofSeconds(30);
    private static final int LONGEST_NAME = 100;
    private static final int LONGEST_SETTINGS = 300;

    private final CpuTimedProperties properties;
    private final CpuTimedProperties.Release settings;
    private final TimedApplication application;
    private final ApplicationContext context;
    private volatile @Nullable Releases releases;
    private @Nullable MeterRegistry lacksItsGauge;

    ReleaseWatch(TimedApplication application, ApplicationContext context) {
        this.properties = CpuTimedProperties.bind(context.getEnvironment());
        this.settings = properties.checkedRelease(context.getEnvironment());
        this.application = application;
        this.context = context;
    }

    /** Null where there is no directory, and during start-up. */
    @Nullable
    Releases releases() {
        return releases;
    }

    @Override
    public void afterSingletonsInstantiated() {
        String directory = properties.incidents().directory();
        if (directory == null || directory.isBlank()) {
            return;
        }
        Releases started = new Releases(Path.of(directory.strip()), origin(), settings.warmUp());
        releases = started;
        lacksItsGauge = context.getBeanProvider(MeterRegistry.class).getIfUnique();
        application.everySecond("cputimed-release", LONGEST_REST, running -> {
            started.tick(running.engine());
            publish(started);
        });
    }

    @Override
    public void destroy() {
        Releases started = releases;
        TimingEngine engine = application.engine();
        if (started != null && engine != null) {
            started.close(engine);
        }
    }

    /** The gauge comes with the first comparison, so that a pipeline cannot take "not known yet" for "none". */
    private void publish(Releases started) {
        MeterRegistry registry = lacksItsGauge;
        if (registry != null && !Double.isNaN(dearerRoutes(started))) {
            lacksItsGauge = null;
            Gauge.builder("cputimed.release.dearer", started, ReleaseWatch::dearerRoutes)
                    .description("Routes and jobs that this release has made dearer than the one before")
                    .tag("release", started.current())
                    .register(registry);
        }
    }

    private static double dearerRoutes(Releases releases) {
        Comparison comparison = releases.latest().comparison();
        return comparison == null || !comparison.hasAVerdict()
                ? Double.NaN
                : comparison.thatMatter().size();
    }

    private Origin origin() {
        Instance instance = Instance.of(context);
        BuildProperties build = context.getBeanProvider(BuildProperties.class).getIfUnique();
        GitProperties git = context.getBeanProvider(GitProperties.class).getIfUnique();
        String name = settings.name() != null && !settings.name().isBlank()
                ? settings.name().strip()
                : ReleaseName.of(
                        instance.version(),
                        git == null ? null : git.getShortCommitId(),
                        build == null ? null : build.getTime(),
                        instance.startedAt());
        return new Origin(
                instance.application(),
                Text.label(name, LONGEST_NAME),
                instance.host() + " " + instance.pid(),
                instance.startedAt(),
                "Java " + Runtime.version() + " with "
                        + ManagementFactory.getGarbageCollectorMXBeans().stream()
                                .map(GarbageCollectorMXBean::getName)
                                .findFirst()
                                .orElse("no collector"),
                Runtime.getRuntime().availableProcessors() + " cores of " + processor(),
                Text.label(
                        "auto=" + new TreeSet<>(properties.autoParts()) + " include=" + properties.include()
                                + " exclude=" + properties.exclude() + " weave=" + properties.weave(),
                        LONGEST_SETTINGS),
                "allocation=" + properties.measure().allocation() + " user-system="
                        + properties.measure().userSystem() + " waits="
                        + properties.measure().waits() + " sampling="
                        + properties.sampling().enabled() + " histogram=" + properties.histogram());
    }

    private static String processor() {
        try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
            return lines.filter(line -> line.startsWith("model name"))
                    .map(line -> line.replaceFirst(".*?: *", ""))
                    .findFirst()
                    .orElse(System.getProperty("os.arch"));
        } catch (IOException notLinux) {
            return System.getProperty("os.arch");
        }
    }
}
