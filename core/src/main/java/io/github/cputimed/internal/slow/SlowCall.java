package io.github.cputimed.internal.slow;

import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.text.Text;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.timers.TimerId;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A call that passed a threshold. Times are nanoseconds, and {@link Usage#ABSENT} where not measured.
 *
 * @param endedAt null while it is open
 * @param request the path of its request, where paths are kept
 * @param number tells it from the others that are listed, while it is open and after
 * @param costliest the part that took most of its time, unless that is its own code
 */
public record SlowCall(
        TimerId id,
        List<String> tagValues,
        @Nullable Instant endedAt,
        String thread,
        @Nullable String exception,
        @Nullable String traceId,
        @Nullable String request,
        long wall,
        Usage usage,
        List<Callee> callees,
        List<Callee> statements,
        @Nullable String costliest,
        List<Stack> stacks,
        long number) {
    private static final int MAX_TEXT = 128;

    /** The calls that it made to one timer. */
    public record Callee(String name, long calls, long wall, long cpu, boolean isCpuAnEstimate) {}

    /** Its thread's frames, innermost first, when it had run for so long. */
    public record Stack(long after, List<StackTraceElement> frames) {}

    /** Its direct callees and its statements, each longest first, and its slowest slow callee. An outermost call also has the long calls at any depth. */
    public record Parts(
            List<Callee> direct,
            List<Callee> statements,
            @Nullable SlowCall slowest,
            List<Callee> longOnes) {}

    public SlowCall {
        thread = Text.label(thread, MAX_TEXT);
        traceId = traceId == null ? null : Text.label(traceId, MAX_TEXT);
    }

    /** The chain is its open timers, outermost first. */
    public static SlowCall open(
            List<TimerId> chain,
            List<String> tagValues,
            String thread,
            @Nullable String traceId,
            @Nullable String request,
            long wall,
            long cpu,
            Parts parts) {
        Usage usage = new Usage();
        usage.add(Quantity.CPU, cpu);
        usage.leaveOut(cpu < 0 ? ~0 : ~Quantity.CPU.bit());
        String innermost = chain.size() > 1 ? chain.get(chain.size() - 1).name() : null;
        return new SlowCall(
                chain.get(0),
                tagValues,
                null,
                thread,
                null,
                traceId,
                request,
                wall,
                usage,
                parts.direct,
                parts.statements,
                innermost,
                List.of(),
                0);
    }

    public static SlowCall ended(
            Series series,
            Entry call,
            Outcome outcome,
            Parts parts,
            long ago,
            String thread,
            @Nullable String traceId,
            @Nullable String request) {
        Usage usage = call.total.copy();

        return new SlowCall(
                series.timer().id(),
                series.tagValues(),
                Instant.now().minusNanos(ago),
                thread,
                outcome.tag,
                traceId,
                request,
                call.wall,
                usage,
                parts.direct,
                parts.statements,
                costliest(call.wall, parts),
                List.of(),
                0);
    }

    boolean hasFailed() {
        return exception != null && !exception.equals(Outcome.SUCCESS.tag) && !exception.equals(Outcome.CANCELLED.tag);
    }

    SlowCall with(List<Stack> taken, long listedAs) {
        return new SlowCall(
                id,
                tagValues,
                endedAt,
                thread,
                exception,
                traceId,
                request,
                wall,
                usage,
                callees,
                statements,
                costliest,
                taken,
                listedAs);
    }

    /** The lists come longest first. A slow callee knows its own costliest part. */
    private static @Nullable String costliest(long wall, Parts parts) {
        List<Callee> direct = parts.direct;
        List<Callee> statements = parts.statements;
        SlowCall slowest = parts.slowest;
        if (!statements.isEmpty() && statements.get(0).wall > wall / 2) {
            return statements.get(0).name;
        }
        long own = wall - direct.stream().mapToLong(Callee::wall).sum();
        Callee longest = direct.isEmpty() || direct.get(0).wall < own ? null : direct.get(0);
        if (slowest != null && (longest == null ? slowest.wall > wall / 2 : longest.name.equals(slowest.id.name()))) {
            return slowest.costliest != null ? slowest.costliest : slowest.id.name();
        }
        return parts.longOnes.stream()
                .filter(callee -> callee.wall > wall / 2 && !callee.name.equals(TimerId.OTHER))
                .reduce((outer, inner) -> inner)
                .or(() -> Optional.ofNullable(longest))
                .map(Callee::name)
                .orElse(null);
    }
}
