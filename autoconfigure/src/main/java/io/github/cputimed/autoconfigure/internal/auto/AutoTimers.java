package io.github.cputimed.autoconfigure.internal.auto;

import io.github.cputimed.autoconfigure.internal.app.Running;
import io.github.cputimed.autoconfigure.internal.notes.Findings;
import io.github.cputimed.autoconfigure.internal.select.BeanPattern;
import io.github.cputimed.autoconfigure.internal.select.MethodSpec;
import io.github.cputimed.internal.kept.Series;
import io.github.cputimed.internal.kept.SeriesSet;
import io.github.cputimed.internal.kept.TagValues;
import io.github.cputimed.internal.kept.TimerId;
import io.micrometer.common.KeyValue;
import io.micrometer.observation.Observation;
import java.util.ArrayList;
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
    private final Findings findings;
    private final BiPredicate<String, String> hasATimer;
    private final Map<TimerId, Boolean> excluded = new ConcurrentHashMap<>();
    private volatile @Nullable Running running;
    private volatile @Nullable Names names;

    public AutoTimers(List<BeanPattern> exclude, BiPredicate<String, String> hasATimer, Findings findings) {
        this.hasATimer = hasATimer;
        this.exclude = exclude;
        this.findings = findings;
    }

    /** Nothing is timed before, so that no request or observation has to ask the bean factory for anything. */
    public void start(Running started) {
        names = new Names(started.ledger().limits().names);
        running = started;
    }

    /** Null before the start, and while all timers are switched off. */
    public @Nullable Running running() {
        Running known = running;
        return known != null && known.ledger().timers().isAnyEnabled() ? known : null;
    }

    /** For a call that is being timed, and so after the start. */
    public Names names() {
        return Objects.requireNonNull(names);
    }

    public Findings findings() {
        return findings;
    }

    /** Null for one that is excluded or switched off. */
    public @Nullable SeriesSet timer(TimerId id) {
        Running known = running;
        if (known == null || isExcluded(id)) {
            return null;
        }
        SeriesSet timer = known.ledger().timers().get(id);
        return timer.timer().isEnabled() ? timer : null;
    }

    /** The series of a call whose tags are the observation's keys, or with null unset. */
    public @Nullable Series series(TimerId id, Observation.@Nullable ContextView observation) {
        Running known = running;
        SeriesSet timer = timer(id);
        if (known == null || timer == null) {
            return null;
        }
        TagValues tags = known.ledger().tags();
        if (observation == null || tags.keys().isEmpty()) {
            return timer.series(tags.unset());
        }
        List<String> values = new ArrayList<>(tags.keys().size());
        for (String key : tags.keys()) {
            values.add(tags.admit(values.size(), valueOf(key, observation)));
        }
        return timer.series(values);
    }

    /** Whether a proxy or the agent times this method already. */
    public boolean hasItsOwn(TimerId method) {
        return hasATimer.test(method.className(), method.method());
    }

    public boolean excludesAny() {
        return !exclude.isEmpty();
    }

    public boolean isExcluded(TimerId id) {
        if (exclude.isEmpty()) {
            return false;
        }
        Boolean known = excluded.get(id);
        if (known == null) {
            List<BeanPattern> matching =
                    exclude.stream().filter(pattern -> pattern.matches(id)).toList();
            matching.forEach(pattern -> findings.settle(pattern.subject()));
            known = !matching.isEmpty();
            if (excluded.size() < MAX_REMEMBERED) {
                excluded.put(id, known);
            }
        }
        return known;
    }

    public static @Nullable String valueOf(String key, Observation.ContextView observation) {
        KeyValue found = observation.getLowCardinalityKeyValue(key);
        found = found != null ? found : observation.getHighCardinalityKeyValue(key);
        return found == null ? null : found.getValue();
    }

    /** The timer of a job's method, named as a bean's would be. */
    public static TimerId idOf(Class<?> type, String method) {
        Class<?> own = ClassUtils.getUserClass(type);
        return new TimerId(own.getName(), method, MethodSpec.simpleName(own) + "." + method);
    }
}
