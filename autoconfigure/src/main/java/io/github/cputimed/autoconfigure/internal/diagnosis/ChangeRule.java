package io.github.cputimed.autoconfigure.internal.diagnosis;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A route or job that takes more CPU time than it did. */
final class ChangeRule {
    private static final double NOTICEABLE_CORES = 0.05;
    private static final double NOTICEABLE_FACTOR = 1.5;
    /** As the compiler finishes, calls get cheaper and get its processor, so a saturated process serves several times as many. */
    private static final double FACTOR_DURING_WARM_UP = 4;

    private ChangeRule() {}

    static Stream<Finding> find(Facts facts, List<Finding> graver) {
        return facts.rises().stream()
                .filter(rise -> isWorthTelling(rise)
                        && !HeapRule.explainsTheRest(graver)
                        && graver.stream()
                                .noneMatch(other -> other.kind().equals("runaway")
                                        && rise.change().id().name().equals(other.name())))
                .sorted(Comparator.comparingDouble(rise -> -rise.change().rise()))
                .map(rise -> new Finding(
                        "change",
                        rise.change().id().name() + " takes "
                                + Words.cores(rise.change().rise()) + " more cores, as "
                                + rise.change().cause().replaceAll("(?<=\\d\\d)\\.\\d(?= times)", "")
                                + (rise.mostlyIn() == null ? "" : "; most of that is in " + rise.mostlyIn())
                                + ". Look at the flame graph by change.",
                        rise.change().id().name(),
                        "change",
                        0));
    }

    private static boolean isWorthTelling(Facts.Rise rise) {
        Change change = rise.change();
        boolean gotCheaper = change.now().cost() < 0.9 * change.before().cost();
        double factor = rise.wasWarmingUp() && gotCheaper ? FACTOR_DURING_WARM_UP : NOTICEABLE_FACTOR;
        return change.isSignificant()
                && change.now().totals().calls() > 0
                && change.rise() >= NOTICEABLE_CORES
                && change.now().cores() >= factor * change.before().cores();
    }
}
