package io.github.cputimed.autoconfigure.internal.methods.aop;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.follow.AsyncSupport;
import io.github.cputimed.autoconfigure.internal.follow.kotlin.CoroutineTiming;
import io.github.cputimed.autoconfigure.internal.methods.selection.MethodSpec;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.series.SeriesSet;
import io.github.cputimed.internal.timers.CallTimer;
import io.github.cputimed.internal.timers.TagValues;
import io.github.cputimed.internal.tracking.AsyncCompletion;
import io.github.cputimed.internal.tracking.CallTracker;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One method of one class, bound to its timer. */
public final class TimedMethod {

    public final CallTracker tracker;
    public final @Nullable AsyncCompletion ending;
    /** Set for a Kotlin suspend function. */
    public final @Nullable CoroutineTiming coroutines;

    final boolean isBridged;

    private final TagValues tags;
    private final SeriesSet timer;
    private final Series series;
    private final String[] fixedTags;
    /** For each tag key the parameter that gives it, or -1. Null if no parameter gives any. */
    private final int @Nullable [] tagParameters;

    public TimedMethod(MethodSpec spec, TimingRuntime running) {
        this.tracker = running.engine().tracker();
        this.tags = running.engine().tags();
        this.timer = running.engine().timers().get(spec.id());
        timer.timer().wanted(spec.isAskedFor());
        this.ending = running.async().endingOf(spec.method());
        this.coroutines = running.async().coroutinesFor(spec.method());
        this.isBridged = AsyncSupport.isBridgedBySpring(spec.method());
        this.series = timer.series(spec.fixedValues(tags));
        this.fixedTags = spec.fixedValues(tags).toArray(String[]::new);
        int[] parameters = tags.keys().stream()
                .mapToInt(key -> spec.tagParameters().getOrDefault(key, -1))
                .toArray();
        this.tagParameters = Arrays.stream(parameters).anyMatch(index -> index >= 0) ? parameters : null;
    }

    public CallTimer timer() {
        return series.timer();
    }

    boolean isEnabled() {
        return series.isEnabled();
    }

    public boolean hasTagParameters() {
        return tagParameters != null;
    }

    /** It needs the arguments only if it has tag parameters. */
    public Series seriesOf(@Nullable Object @Nullable [] arguments) {
        return tagParameters == null || arguments == null ? series : tagged(tagParameters, arguments);
    }

    private Series tagged(int[] parameters, @Nullable Object[] arguments) {
        String[] values = fixedTags.clone();
        for (int key = 0; key < parameters.length; key++) {
            if (parameters[key] >= 0 && arguments[parameters[key]] != null) {
                values[key] = tags.admit(key, arguments[parameters[key]]);
            }
        }
        return timer.series(Arrays.asList(values));
    }
}
