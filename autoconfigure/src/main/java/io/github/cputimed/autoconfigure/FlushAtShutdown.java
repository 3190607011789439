package io.github.cputimed.autoconfigure;

import io.github.cputimed.autoconfigure.internal.app.TimedApplication;
import io.github.cputimed.internal.engine.TimingEngine;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.core.Ordered;

/** Records the calls that wait in the queue, before Boot closes the meter registries. */
final class FlushAtShutdown implements ApplicationListener<ContextClosedEvent>, Ordered {
    private final TimedApplication application;
    private final ApplicationContext context;
    private final boolean isOutermost;

    FlushAtShutdown(TimedApplication application, ApplicationContext context, boolean isOutermost) {
        this.application = application;
        this.context = context;
        this.isOutermost = isOutermost;
    }

    @Override
    public void onApplicationEvent(ContextClosedEvent closed) {
        TimingEngine engine = application.engine();
        if (engine != null && isOutermost && closed.getApplicationContext() == context) {
            engine.closeQueue();
        } else if (engine != null) {
            engine.flush();
        }
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }
}
