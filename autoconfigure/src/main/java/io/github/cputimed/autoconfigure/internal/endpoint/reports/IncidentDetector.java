package io.github.cputimed.autoconfigure.internal.endpoint.reports;

import io.github.cputimed.autoconfigure.internal.diagnosis.Finding;
import io.github.cputimed.internal.history.History;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides when a trouble has lasted long enough to be an incident, and tells each culprit once. Times are nanoseconds. */
final class IncidentDetector {
    /** A finding may be missed at a look or two without being over. */
    private static final long FLICKER = Duration.ofSeconds(5).toNanos();

    private static final long LONG = History.LONGEST.toNanos();

    /** At most so many incidents are told in that long time, but for a heap that is filling. */
    private static final int MOST = 10;

    /** These explain a peak of CPU time. */
    private static final Set<String> BURNING = Set.of("runaway", "heap");

    private final long after;

    /** By subject. */
    private final Map<String, Trouble> troubles = new HashMap<>();

    private final Deque<Long> toldAt = new ArrayDeque<>();

    private static final class Trouble {
        final long since;
        long lastSeen;

        /** The finding that its report was for. */
        @Nullable
        Finding told;

        Trouble(long since) {
            this.since = since;
        }
    }

    IncidentDetector(Duration after) {
        this.after = after.toNanos();
    }

    /** Takes what is wrong now, the gravest first. Returns the finding that names a new incident, if there is one. */
    @Nullable
    Finding look(List<Finding> findings, long now) {
        findings.forEach(finding ->
                troubles.computeIfAbsent(finding.subject(), any -> new Trouble(now - finding.lasted())).lastSeen = now);
        troubles.values().removeIf(trouble -> now - trouble.lastSeen > memoryOf(trouble.told));
        toldAt.removeIf(time -> now - time > LONG);
        for (Finding finding : findings) {
            Trouble trouble = Objects.requireNonNull(troubles.get(finding.subject()));
            trouble.told = trouble.told != null ? trouble.told : reportThatCovers(finding);
            boolean isDue = finding.isUrgent() || (now - trouble.since >= after && toldAt.size() < MOST);
            if (trouble.told == null && isDue) {
                // A peak goes by the name of whatever explains it.
                Finding cause = findings.stream()
                        .filter(other -> explains(other, finding))
                        .findFirst()
                        .orElse(finding);
                trouble.told = cause;
                Objects.requireNonNull(troubles.get(cause.subject())).told = cause;
                toldAt.add(now);
                return cause;
            }
        }
        return null;
    }

    private @Nullable Finding reportThatCovers(Finding finding) {
        return troubles.values().stream()
                .map(trouble -> trouble.told)
                .filter(told -> told != null
                        && (explains(told, finding)
                                || (told.name() != null && told.name().equals(finding.name()))))
                .findAny()
                .orElse(null);
    }

    private static boolean explains(Finding cause, Finding symptom) {
        return symptom.kind().equals("cpu") && BURNING.contains(cause.kind());
    }

    /** A heap fills in steps, between which nothing shows. */
    private long memoryOf(@Nullable Finding told) {
        return told == null ? FLICKER : told.kind().equals("heap") ? LONG : Math.max(FLICKER, after);
    }
}
