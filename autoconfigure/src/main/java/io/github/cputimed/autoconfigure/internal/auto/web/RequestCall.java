package io.github.cputimed.autoconfigure.internal.auto.web;

import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimer;
import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.text.Text;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tracking.CallTracker;
import io.micrometer.observation.Observation;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A request as a call, which is named when it ends. The server's observation of the same request gives it its tags. */
public abstract class RequestCall extends Call {
    private static final int LONGEST_PATH = 200;

    /** A session id can stand there. */
    private static final Pattern PARAMETERS = Pattern.compile(";[^/]*");

    public final CallTracker tracker;
    private Observation.@Nullable ContextView observation;

    protected RequestCall(CallTracker tracker) {
        this.tracker = tracker;
    }

    /** Null while it has none. Any thread may ask. */
    protected abstract @Nullable AutoTimer likelyRoute();

    @Override
    public final boolean startsATree() {
        return true;
    }

    /** Takes the path as the client sent it, without the query. */
    public final void keepPath(String path) {
        request = Text.label(
                path.indexOf(';') < 0 ? path : PARAMETERS.matcher(path).replaceAll(""), LONGEST_PATH);
    }

    public final void observedAs(Observation.ContextView context) {
        observation = context;
    }

    /** Gives it its route, right before its end. With null it is not counted. */
    protected final void nameAs(@Nullable AutoTimer route) {
        Series series = route == null ? null : route.series(observation);
        if (series != null) {
            name(series);
        }
        observation = null;
    }

    @Override
    protected final @Nullable TimerId likelyTimer() {
        AutoTimer route = likelyRoute();
        return route == null ? null : route.id();
    }

    @Override
    protected final @Nullable Series likelySeries() {
        AutoTimer route = likelyRoute();
        return route == null ? null : route.series(observation);
    }
}
