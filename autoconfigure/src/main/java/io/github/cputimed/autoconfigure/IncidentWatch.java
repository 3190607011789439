package io.github.cputimed.autoconfigure;

import io.github.cputimed.autoconfigure.internal.endpoint.reports.IncidentRecorder;
import io.github.cputimed.autoconfigure.internal.endpoint.reports.ReportDirectory;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Instance;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Views;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;

/** Starts watching for incidents with the context, if {@code cputimed.incidents.directory} is set. */
final class IncidentWatch implements SmartInitializingSingleton {
    private final CpuTimedProperties.Incidents settings;
    private final Supplier<Views> views;
    private final ConfigurableApplicationContext context;
    private final @Nullable ReportDirectory directory;

    /** A parent context and its children are one application, whose incident gives one report. */
    private final boolean isWatchedAlready;

    IncidentWatch(
            CpuTimedProperties.Incidents settings, Supplier<Views> views, ConfigurableApplicationContext context) {
        this.settings = settings;
        this.views = views;
        this.context = context;
        ApplicationContext parent = context.getParent();
        IncidentWatch outer = parent == null
                ? null
                : parent.getBeanProvider(IncidentWatch.class).getIfAvailable();
        ReportDirectory ofTheParent = outer == null ? null : outer.directory;
        isWatchedAlready = ofTheParent != null;
        String path = settings.directory();
        directory = ofTheParent != null
                ? ofTheParent
                : path == null || path.isBlank()
                        ? null
                        : new ReportDirectory(
                                Path.of(path.strip()), Instance.nameIn(context.getEnvironment()), settings.keep());
    }

    @Nullable
    ReportDirectory directory() {
        return directory;
    }

    @Override
    public void afterSingletonsInstantiated() {
        if (directory == null || isWatchedAlready) {
            return;
        }
        Views shared = views.get();
        IncidentRecorder recorder = new IncidentRecorder(shared, directory, settings.cpu(), settings.after());
        context.getBeanProvider(MeterRegistry.class).ifUnique(recorder::countIn);
        if (context.containsLocalBean("springApplicationArguments")) {
            context.addApplicationListener(event -> {
                if (event instanceof ApplicationReadyEvent) {
                    shared.diagnostician().applicationIsReady();
                    recorder.ready();
                }
            });
        } else {
            // Only SpringApplication says when it is ready.
            recorder.ready();
        }
        shared.diagnostician().listen(settings.after(), recorder::look);
        // Timing starts even if nothing is timed, and no incident has to ask the bean factory for anything.
        var unused = shared.running();
        var unusedToo = shared.instance();
    }
}
