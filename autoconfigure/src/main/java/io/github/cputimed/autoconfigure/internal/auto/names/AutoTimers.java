package io.github.cputimed.autoconfigure.internal.auto.names;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.methods.patterns.BeanPattern;
import io.github.cputimed.autoconfigure.internal.methods.selection.MethodSpec;
import io.github.cputimed.autoconfigure.internal.notes.Notebook;
import io.github.cputimed.internal.limits.Limits;
import io.github.cputimed.internal.log.Subject;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.series.SeriesSet;
import io.github.cputimed.internal.series.Switches;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tracking.CallTracker;
import io.micrometer.observation.Observation;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Finds the timers of requests and observations, which get their meters at their first call. */
public final class AutoTimers {
    /** Beyond this, names are looked up afresh. They all belong to {@code other} by then, unless the limit was raised. */
    private static final int MAX_REMEMBERED = 20_000;

    private final List<BeanPattern> exclude;
    private final Notebook notebook;
    private final boolean keepsPaths;
    private final BiPredicate<String, String> hasATimer;
    private final Map<TimerId, AutoTimer> known = new ConcurrentHashMap<>();
    private volatile @Nullable TimingRuntime running;
    private volatile @Nullable NameLimiter names;

    // Every request needs these, and would find nothing on the way to them in a cache. The switches are set last.
    private volatile @Nullable Switches switches;
    private @Nullable CallTracker tracker;
    private boolean isWithoutTags;

    /** Those of requests and of views, which have no timer yet when they begin. */
    public final Subject ofRequests = new Subject();

    public final Subject ofViews = new Subject();

    public AutoTimers(
            List<BeanPattern> exclude, BiPredicate<String, String> hasATimer, Notebook notebook, boolean keepsPaths) {
        this.keepsPaths = keepsPaths;
        this.hasATimer = hasATimer;
        this.exclude = exclude;
        this.notebook = notebook;
    }

    /** Nothing is timed before, so that no request or observation has to ask the bean factory for anything. */
    public void start(TimingRuntime started) {
        names = new NameLimiter(started.engine().limits().names);
        isWithoutTags = started.engine().tags().keys().isEmpty();
        tracker = started.engine().tracker();
        running = started;
        switches = started.engine().timers().switches();
    }

    /** Null before the start, and while all timers are switched off. */
    public @Nullable TimingRuntime running() {
        return isOn() ? running : null;
    }

    /** Null where {@link #running} is. */
    public @Nullable CallTracker tracker() {
        return isOn() ? tracker : null;
    }

    /** For a call that is being timed, and so after the start. */
    public NameLimiter names() {
        return Objects.requireNonNull(names);
    }

    /** For a call that is being timed, and so after the start. */
    public TimingRuntime started() {
        return Objects.requireNonNull(running);
    }

    public Limits limits() {
        return started().engine().limits();
    }

    public Notebook notebook() {
        return notebook;
    }

    /** For a call that is being timed, and so after the start. */
    public AutoTimer get(TimerId id) {
        AutoTimer timer = known.get(id);
        if (timer == null) {
            List<BeanPattern> matching =
                    exclude.stream().filter(pattern -> pattern.matches(id)).toList();
            matching.forEach(pattern -> notebook.settle(pattern.subject()));
            timer = new AutoTimer(id, !matching.isEmpty(), started().engine());
            if (known.size() < MAX_REMEMBERED) {
                known.put(id, timer);
            }
        }
        return timer;
    }

    /** As {@link AutoTimer#series}. */
    public @Nullable Series series(TimerId id, Observation.@Nullable ContextView observation) {
        return get(id).series(observation);
    }

    /** Says that a scheduler runs it, whoever times it. */
    public void markAsJob(TimerId id) {
        SeriesSet timer = started().engine().timers().find(id);
        if (timer != null) {
            timer.timer().markAsJob();
        }
    }

    /** Whether {@code cputimed.slow.request} asks for the paths of requests. */
    public boolean keepsPaths() {
        return keepsPaths;
    }

    /** Whether a proxy or the agent times this method already. */
    public boolean hasItsOwn(TimerId method) {
        return hasATimer.test(method.className(), method.method());
    }

    /** False before the start. */
    public boolean isWithoutTags() {
        return isWithoutTags;
    }

    public boolean excludesAny() {
        return !exclude.isEmpty();
    }

    /** The timer of a job's method, named as a bean's would be. */
    public static TimerId idOf(Class<?> type, String method) {
        Class<?> own = ClassUtils.getUserClass(type);
        return new TimerId(own.getName(), method, MethodSpec.simpleName(own) + "." + method);
    }

    private boolean isOn() {
        Switches known = switches;
        return known != null && known.isAnyOn();
    }
}
