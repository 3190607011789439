package io.github.cputimed.autoconfigure.internal.endpoint.reports;

import io.github.cputimed.autoconfigure.internal.diagnosis.Finding;
import io.github.cputimed.internal.history.History;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Decides when trouble has lasted long enough to be an incident, and tells each incident once. Times are nanoseconds. */
final class IncidentDetector {
    /** A finding may be missed at a look or two without being over. */
    private static final long FLICKER = Duration.ofSeconds(3).toNanos();
    /** A kind that begins this long after an incident's report is none of that incident's, whose evidence is gone by then. */
    private static final long UNRELATED = History.LONGEST.toNanos();

    private final long after;
    private final Map<String, Trouble> troubles = new HashMap<>();
    private @Nullable Long toldAt;
    private long troubledAt;

    private record Trouble(long since, long lastSeen, boolean isTold) {}

    IncidentDetector(Duration after) {
        this.after = after.toNanos();
    }

    /** Takes what is wrong now, the gravest first. Returns the finding that names a new incident, if there is one. */
    @Nullable
    Finding look(List<Finding> findings, long now) {
        troubles.entrySet()
                .removeIf(each -> now - each.getValue().lastSeen > FLICKER
                        && findings.stream().noneMatch(finding -> finding.kind().equals(each.getKey())));
        if (toldAt != null && troubles.isEmpty() && now - troubledAt > after) {
            toldAt = null;
        }
        boolean isPartOfOne = toldAt != null && now - toldAt < UNRELATED;
        for (Finding finding : findings) {
            troubledAt = now;
            troubles.merge(
                    finding.kind(),
                    new Trouble(now - finding.lasted(), now, isPartOfOne),
                    (known, seen) -> new Trouble(known.since, now, known.isTold));
        }
        List<Finding> untold = findings.stream()
                .filter(finding -> !Objects.requireNonNull(troubles.get(finding.kind())).isTold)
                .toList();
        if (untold.stream()
                .noneMatch(finding -> now - Objects.requireNonNull(troubles.get(finding.kind())).since >= after)) {
            return null;
        }
        toldAt = now;
        troubles.replaceAll((kind, trouble) -> new Trouble(trouble.since, trouble.lastSeen, true));
        return untold.get(0);
    }
}
