package io.github.cputimed.autoconfigure;

import io.github.cputimed.autoconfigure.internal.app.TimedApplication;
import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.methods.selection.MethodSpec;
import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.engine.TimingEngine;
import io.github.cputimed.internal.series.SeriesSet;
import io.github.cputimed.internal.settings.Settings;
import org.apache.commons.logging.Log;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;

/** One context's way to the application's engine. The first context to need it starts it, with its own settings. */
final class ContextEngine {
    private static final String DIFFERENT =
            "A parent and a child context set cputimed.tag-keys, histogram, measure, clock,"
                    + " slow or limits differently. They are one application, so those of the first to time anything hold for both.";

    private final TimedApplication application;
    private final boolean histogram;
    private final ListableBeanFactory beans;
    private final Environment environment;
    private final Settings settings;
    private final Log log;
    private volatile @Nullable Clocks clocks;
    private volatile @Nullable TimingRuntime running;

    ContextEngine(
            TimedApplication application,
            CpuTimedProperties properties,
            ConfigurableApplicationContext context,
            Log log) {
        this.application = application;
        this.histogram = properties.histogram();
        this.beans = context.getBeanFactory();
        this.environment = context.getEnvironment();
        this.settings = properties.toSettings(environment);
        this.log = log;
    }

    TimingEngine engine() {
        return running().engine();
    }

    /** Makes a method's timer known before its first call. */
    void declare(MethodSpec spec, boolean withMeters) {
        SeriesSet timer = engine().timers().get(spec.id());
        if (withMeters) {
            timer.series(spec.fixedValues(engine().tags())).declare();
        }
    }

    /** It holds no lock, as the bean factory's may be held by a thread that is creating a timed bean. */
    Clocks clocks() {
        Clocks known = clocks;
        if (known == null) {
            if (BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, Clocks.class, true, false).length > 0) {
                known = beans.getBean(Clocks.class);
            } else {
                known = settings.split() ? Clocks.systemWithSplit() : Clocks.system();
            }
            clocks = known;
        }
        return known;
    }

    TimingRuntime running() {
        TimingRuntime known = running;
        if (known == null) {
            known = application.start(settings, histogram, clocks(), environment, log);
            running = known;
            if (known.differsFrom(settings, histogram) && application.notebook().note("Contexts", DIFFERENT)) {
                log.warn(DIFFERENT);
            }
        }
        return known;
    }
}
