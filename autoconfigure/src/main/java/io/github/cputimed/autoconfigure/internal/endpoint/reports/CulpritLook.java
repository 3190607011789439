package io.github.cputimed.autoconfigure.internal.endpoint.reports;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.diagnosis.Finding;
import io.github.cputimed.autoconfigure.internal.diagnosis.Words;
import io.github.cputimed.autoconfigure.internal.endpoint.views.InsideView;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Json;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Refusal;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Views;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.watch.ThreadActivity;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Looks inside an incident's culprit until there are enough samples. */
final class CulpritLook {
    private static final String ROUND_SECONDS = "2";
    private static final int MOST_ROUNDS = 6;
    private static final Duration RECENT = Duration.ofSeconds(15);
    private static final int GLANCES = 20;
    private static final long BETWEEN_GLANCES = 10_000_000;

    private final Views views;
    private final String id = UUID.randomUUID().toString();

    CulpritLook(Views views) {
        this.views = views;
    }

    /** The consumer gets the first few samples, if the look has to go on for more. */
    Evidence at(Finding finding, Consumer<Evidence> early) {
        InsideView.Look look = finding.name() != null ? inside(finding.name()) : isAPeak(finding) ? busiest() : null;
        Json inside = look == null
                ? null
                : sample(() -> views.inside(look, ROUND_SECONDS), few -> early.accept(evidenceOf(finding, few)));
        return evidenceOf(finding, inside);
    }

    private static boolean isAPeak(Finding finding) {
        return finding.kind().equals("cpu");
    }

    private static Evidence evidenceOf(Finding finding, @Nullable Json inside) {
        return new Evidence(
                isAPeak(finding) && inside != null ? withTheHottest(finding, inside) : finding,
                new Json().with("inside", inside));
    }

    /**
     * It gives up once the culprit is gone. Null where there is nothing to look at, or someone else is looking.
     *
     * @param round samples for a while, and gives all samples so far
     */
    static @Nullable Json sample(Supplier<Json> round, Consumer<Json> early) {
        Json inside = null;
        try {
            for (int rounds = 0, before = 0;
                    rounds < MOST_ROUNDS
                            && samplesOf(inside) < InsideView.ENOUGH
                            && (rounds < 2 || samplesOf(inside) > before);
                    rounds++) {
                if (inside != null && before == 0 && samplesOf(inside) > 0) {
                    early.accept(inside);
                }
                before = samplesOf(inside);
                inside = round.get();
            }
            return inside;
        } catch (Refusal refused) {
            return inside;
        }
    }

    private static int samplesOf(@Nullable Json inside) {
        return inside != null && inside.get("samples") instanceof Integer samples ? samples : 0;
    }

    private InsideView.Look inside(String timer) {
        return new InsideView.Look(timer, null, null, true, id);
    }

    /** The route or job that has a third of the recent CPU time, or of the carriers. Failing that, the busiest pool of Java threads. */
    private InsideView.@Nullable Look busiest() {
        TimingRuntime running = views.running();
        Optional<String> onCarriers = mostlyOnCarriers(running);
        running.refresh();
        return running.engine().history().read(RECENT, kept -> {
            Map<String, Long> pools = new HashMap<>(running.pools().used(kept.period()));
            pools.keySet().removeAll(List.of("gc", "jit", "jvm", TimerId.OTHER));
            long all = pools.values().stream().mapToLong(Long::longValue).sum();
            return running.engine().tree(kept.period()).stream()
                    .findFirst()
                    .filter(root -> root.totalCpu() > all / 3)
                    .map(root -> root.id().name())
                    .or(() -> onCarriers)
                    .map(this::inside)
                    .orElseGet(() -> new InsideView.Look(
                            null, null, largest(pools).map(Map.Entry::getKey).orElse(null), false, id));
        });
    }

    /** Without the agent, calls on virtual threads have no CPU time, and a carrier's stack leaves out what it carries. */
    private static Optional<String> mostlyOnCarriers(TimingRuntime running) {
        Map<String, Long> seen = new HashMap<>();
        for (int glance = 0; glance < GLANCES; glance++) {
            running.engine().inspector().openCalls().stream()
                    .filter(call -> ThreadActivity.carrierOf(call.thread()) != null)
                    .flatMap(call -> call.chain().stream().limit(1))
                    .forEach(timer -> seen.merge(timer.name(), 1L, Long::sum));
            LockSupport.parkNanos(BETWEEN_GLANCES);
        }
        return largest(seen).filter(most -> most.getValue() > GLANCES / 3).map(Map.Entry::getKey);
    }

    private static Optional<Map.Entry<String, Long>> largest(Map<String, Long> amounts) {
        return amounts.entrySet().stream().max(Map.Entry.comparingByValue());
    }

    private static Finding withTheHottest(Finding finding, Json inside) {
        String hottest = !(inside.get("hottest") instanceof List<?> frames)
                        || frames.isEmpty()
                        || !(frames.get(0) instanceof Json frame)
                ? ""
                : String.valueOf(frame.get("class")).endsWith(".ForkJoinWorkerThread")
                        ? ", which carries virtual threads outside any timed call"
                        : ", and its hottest frame"
                                + (samplesOf(inside) < InsideView.ENOUGH
                                        ? " in only " + samplesOf(inside) + " samples"
                                        : "")
                                + " is "
                                + Words.frame(
                                        String.valueOf(frame.get("class")),
                                        String.valueOf(frame.get("method")),
                                        frame.get("line") instanceof Long line ? line.intValue() : -1);
        return finding.saying(finding.text() + " The most goes to " + inside.get("name") + hottest + ".", "inside");
    }
}
