package io.github.cputimed.autoconfigure.internal.diagnosis;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One thing that is wrong.
 *
 * @param text what is wrong, and what to look at next
 * @param name its timer, if it has one
 * @param evidence the part of the page that shows it
 * @param lasted for how many nanoseconds it is known to have gone on
 */
public record Finding(String kind, String text, @Nullable String name, String evidence, long lasted) {
    static boolean anyOf(List<Finding> findings, String kind) {
        return findings.stream().anyMatch(finding -> finding.kind.equals(kind));
    }
}
