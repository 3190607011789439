package io.github.cputimed.autoconfigure.internal.diagnosis;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells a finding about a moment as one that is over. Its advice goes, as there is nothing left to look at. */
final class PastTense {
    private static final Pattern ADVICE = Pattern.compile(" (Look at|Take a heap dump) .*");

    /** Each verb comes with the words that follow it in a rule, so that a timer's name is unlikely to match. */
    private static final Pattern PRESENT = Pattern.compile(
            "(?<=calls? |\\) |\\d )waits?(?= for| in)|waits(?= for a lock| in )|is(?= held| a deadlock| \\d+%| left| taken| full)|are(?= held)"
                    + "|has(?= computed| waited| run no| grown| room| no database| \\d| one)|holds(?=[.,]| one)|(?<=, )now(?= in)"
                    + "|run(?= away)|cannot(?= be made)|takes(?= \\d+% of)|, so far(?= for)");

    private PastTense() {}

    static String of(String text) {
        return PRESENT.matcher(ADVICE.matcher(text).replaceFirst(""))
                .replaceAll(verb -> Matcher.quoteReplacement(
                        switch (verb.group()) {
                            case "wait", "waits" -> "waited";
                            case "is" -> "was";
                            case "are" -> "were";
                            case "has" -> "had";
                            case "holds" -> "held";
                            case "now" -> "then";
                            case "run" -> "ran";
                            case "cannot" -> "could not";
                            case "takes" -> "took";
                            default -> "";
                        }));
    }
}
