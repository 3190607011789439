package io.github.cputimed.autoconfigure.internal.diagnosis;

import io.github.cputimed.autoconfigure.internal.process.Quota;
import io.github.cputimed.internal.text.Units;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Calls that are ready to run, but spend over a third of that time without a processor. */
public final class ProcessorsRule {
    private static final long NOTICEABLE_NANOS = 100_000_000;
    /** Below this, on average less than half a call is waiting for a processor, and nobody notices. */
    private static final double NOTICEABLE_CORES = 0.5;

    private ProcessorsRule() {}

    static Stream<Finding> find(Facts facts, List<Finding> graver) {
        Load load = facts.load();
        String text = words(load);
        boolean isTheCompilers = load.jit() > load.cores() / 4;
        return text == null || load.queued() < NOTICEABLE_CORES || isTheCompilers || HeapRule.explainsTheRest(graver)
                ? Stream.empty()
                : Stream.of(new Finding(
                        "processors",
                        text + " Look at which threads use the cores, or give it more.",
                        null,
                        "process",
                        0));
    }

    /** Null where it is not short of them. */
    public static @Nullable String words(Load load) {
        double share = load.queued() / (load.queued() + load.timed());
        if (!(load.queued() * load.nanos() >= NOTICEABLE_NANOS && share > 1.0 / 3)) {
            return null;
        }
        String text = "The application is short of processors: its calls spend " + Units.percent(share)
                + " of the time in which they could run waiting for one.";
        Quota quota = load.quota();
        return quota == null
                ? text
                : text
                        + String.format(Locale.ROOT, " Its container's quota is %.2f cores", quota.cores())
                        + (Double.isNaN(quota.throttledShare())
                                ? "."
                                : ", and has run out in " + Units.percent(quota.throttledShare()) + " of all periods.");
    }
}
