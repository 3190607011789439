package io.github.cputimed.autoconfigure.internal.diagnosis;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One thing that is wrong.
 *
 * @param text what is wrong, and what to look at next
 * @param name the timer of its culprit, if it has one
 * @param evidence the part of the page that shows it
 * @param lasted for how many nanoseconds it is known to have gone on
 * @param subject what stays the same for as long as it is one trouble
 * @param isUrgent whether the process may not live long enough to see if it lasts
 * @param over when it was seen, if it is told as past
 */
public record Finding(
        String kind,
        String text,
        @Nullable String name,
        String evidence,
        long lasted,
        String subject,
        boolean isUrgent,
        @Nullable TimeRange over) {

    public Finding(String kind, String text, @Nullable String name, String evidence, long lasted) {
        this(kind, text, name, evidence, lasted, name == null ? kind : kind + " " + name, false, null);
    }

    public Finding about(String newSubject) {
        return new Finding(kind, text, name, evidence, lasted, newSubject, isUrgent, over);
    }

    public Finding saying(String newText, String newEvidence) {
        return new Finding(kind, newText, name, newEvidence, lasted, subject, isUrgent, over);
    }

    Finding seenDuring(TimeRange time) {
        return new Finding(
                kind, PastTense.of(text), name, kind.equals("heap") ? "process" : "slow", lasted, subject, false, time);
    }

    static boolean anyAbout(List<Finding> findings, String subject) {
        return findings.stream().anyMatch(finding -> finding.subject.equals(subject));
    }
}
