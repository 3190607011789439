package io.github.cputimed.autoconfigure.internal.auto.redis;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimers;
import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tracking.CallTracker;
import io.lettuce.core.AbstractRedisClient;
import io.lettuce.core.event.command.CommandFailedEvent;
import io.lettuce.core.event.command.CommandListener;
import io.lettuce.core.event.command.CommandStartedEvent;
import io.lettuce.core.event.command.CommandSucceededEvent;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;

/** Lettuce starts its observations on a thread of its own. A listener hears of each command on the thread of the call that sends it. */
public final class RedisCommands implements CommandListener {
    private static final String KIND = "lettuce";
    private static final int MOST_COMMANDS = 300;

    private final AutoTimers timers;
    private final String key = RedisCommands.class.getName() + System.identityHashCode(this);

    private RedisCommands(AutoTimers timers) {
        this.timers = timers;
    }

    /** A listener hears only of connections that are made after it, so a factory that has one already is left to its observations. */
    public static BeanPostProcessor forEachFactory(Supplier<AutoTimers> timers, Runnable whenListening) {
        return new BeanPostProcessor() {
            @Override
            public Object postProcessAfterInitialization(Object bean, String beanName) {
                AbstractRedisClient client = bean instanceof LettuceConnectionFactory factory
                                && factory.isRunning()
                                && !factory.getEagerInitialization()
                        ? factory.getNativeClient()
                        : null;
                if (client != null) {
                    client.addListener(new RedisCommands(timers.get()));
                    whenListening.run();
                }
                return bean;
            }
        };
    }

    @Override
    public void commandStarted(CommandStartedEvent event) {
        TimingRuntime running = timers.running();
        if (running == null) {
            return;
        }
        CallTracker tracker = running.engine().tracker();
        try {
            String name = "redis " + event.getCommand().getType().toString().toLowerCase(Locale.ROOT);
            Series series = timers.series(
                    new TimerId("observation", KIND, timers.names().admit(KIND, name, MOST_COMMANDS) ? name : KIND),
                    null);
            Command command = series == null ? null : new Command(series, tracker);
            if (command != null && tracker.openHere(command, null)) {
                event.getContext().put(key, command);
            }
        } catch (Throwable fault) {
            tracker.fault(fault);
        }
    }

    @Override
    public void commandSucceeded(CommandSucceededEvent event) {
        finish(event.getContext(), Outcome.SUCCESS);
    }

    @Override
    public void commandFailed(CommandFailedEvent event) {
        finish(event.getContext(), Outcome.of(event.getCause()));
    }

    private void finish(Map<String, Object> context, Outcome outcome) {
        if (context.get(key) instanceof Command command) {
            command.tracker.finish(command, outcome);
        }
    }

    private static final class Command extends Call {
        final CallTracker tracker;

        Command(Series series, CallTracker tracker) {
            super(series);
            this.tracker = tracker;
        }

        @Override
        protected void ended(Usage total, long wall, long workedFor) {
            total.leaveOut(~0);
            note("Lettuce's threads work for many commands at once, so a command has only its wall time.");
        }
    }
}
