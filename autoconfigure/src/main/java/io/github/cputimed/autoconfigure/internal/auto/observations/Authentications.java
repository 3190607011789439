package io.github.cputimed.autoconfigure.internal.auto.observations;

import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimer;
import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimers;
import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.log.Subject;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tracking.CallTracker;
import io.github.cputimed.internal.writer.OpenSection;
import io.micrometer.observation.Observation;
import org.jspecify.annotations.Nullable;

/**
 * Times what Spring Security's servlet filters observe of an authentication, which they do for every request with a token. It is known
 * to stay on its thread and to fail only by throwing, so it is two entries in the log, and none of its keys is searched.
 */
final class Authentications {
    private final AutoTimers timers;
    private final ObservationNames names;
    private final Subject kind = new Subject();

    /** Most applications authenticate in one way. */
    private @Nullable AutoTimer latest;

    Authentications(AutoTimers timers, ObservationNames names) {
        this.timers = timers;
        this.names = names;
    }

    Open begin(CallTracker tracker, Observation.Context context) {
        Open call = new Open(tracker, context);
        call.section = tracker.openPart(kind, call);
        return call;
    }

    private @Nullable Series seriesOf(Observation.Context context) {
        AutoTimer timer = latest;
        if (timer == null || !timer.id().name().equals(context.getContextualName())) {
            timer = timers.get(names.of(context));
            latest = timer;
        }
        return timer.series(context);
    }

    /** One that is running. */
    final class Open extends Call {
        private final CallTracker tracker;
        private @Nullable OpenSection section;

        /** Null once it has ended, as the log keeps this call until it is replayed. */
        private Observation.@Nullable Context context;

        private Open(CallTracker tracker, Observation.Context context) {
            this.tracker = tracker;
            this.context = context;
        }

        void end() {
            Observation.Context stopped = context;
            context = null;
            if (stopped == null || section == null) {
                return;
            }
            try {
                Series series = seriesOf(stopped);
                if (series != null) {
                    name(series);
                }
            } catch (Throwable fault) {
                tracker.fault(fault);
            }
            tracker.closeSection(section, Outcome.of(stopped.getError()));
        }

        @Override
        protected @Nullable TimerId likelyTimer() {
            Observation.Context running = context;
            return running == null ? null : names.describe(running);
        }
    }
}
