package io.github.cputimed.autoconfigure.internal.diagnosis;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.internal.history.Period;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.series.SeriesSet;
import io.github.cputimed.internal.stats.Totals;
import io.github.cputimed.internal.timers.CallTimer;
import io.github.cputimed.internal.timers.TimerId;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;

/** Says what costs most where timing takes over a twentieth of the process, and which line of configuration ends that. */
public final class CostAdvice {
    private static final double TOO_MUCH = 0.05;

    /** Below this many cores, the threads that tick whatever happens are much of the process. */
    private static final double BUSY = 0.1;

    /** A method that computes for less than this costs more to time than to run. */
    private static final long TINY = 5_000;

    private static final String PERCENTILES = "management.metrics.distribution.percentiles.";

    private final TimingRuntime running;
    private final Environment environment;

    private record Called(CallTimer timer, long calls, long cpu) {}

    public CostAdvice(TimingRuntime running, Environment environment) {
        this.running = running;
        this.environment = environment;
    }

    /** Null while the share is small. */
    public @Nullable String of(Load load, Period period) {
        double share = load.own() / load.cores();
        if (!(share > TOO_MUCH) || load.cores() < BUSY) {
            return null;
        }
        List<Called> timers = running.engine().timers().all().stream()
                .map(timer -> called(timer, period))
                .toList();
        long calls = timers.stream().mapToLong(Called::calls).sum();
        Optional<Called> tiny = timers.stream()
                .filter(each -> each.cpu >= 0 && each.cpu < TINY * each.calls && isAMethod(each.timer.id()))
                .max(Comparator.comparingLong(Called::calls))
                .filter(each -> each.calls > calls / 4);
        return String.format(Locale.ROOT, "Timing takes at least %.0f%% of the CPU time. ", 100 * share)
                + tiny.map(each -> exclude(each, calls)).orElseGet(this::setting);
    }

    private static String exclude(Called tiny, long calls) {
        TimerId id = tiny.timer.id();
        return String.format(
                Locale.ROOT,
                "%s makes %.0f%% of all calls, and computes for only %.1f µs in each. Set cputimed.exclude=%s#%s",
                id.name(),
                100.0 * tiny.calls / calls,
                tiny.cpu / 1e3 / tiny.calls,
                id.className(),
                id.method());
    }

    private String setting() {
        if (!environment
                .getProperty(
                        PERCENTILES + "cputimed",
                        environment.getProperty(
                                PERCENTILES + "all", environment.getProperty(PERCENTILES + "all[0]", "")))
                .isBlank()) {
            return "Its timers inherit client-side percentiles, which are dear to record. Set " + PERCENTILES
                    + "cputimed= with no value.";
        }
        return running.settings().waits()
                ? "The calls are short, and telling why they wait costs most. Set cputimed.measure.waits=false"
                : "The calls are short. Time fewer, with cputimed.exclude or with cputimed.auto=requests";
    }

    private static Called called(SeriesSet timer, Period period) {
        Totals totals = timer.totals(period);
        return new Called(timer.timer(), totals.calls(), totals.total(Quantity.CPU));
    }

    private static boolean isAMethod(TimerId id) {
        return !id.isSection()
                && !Set.of("route", "request", "observation", TimerId.SQL, TimerId.OTHER)
                        .contains(id.className());
    }
}
