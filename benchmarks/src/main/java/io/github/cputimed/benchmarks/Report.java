package io.github.cputimed.benchmarks;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Prints results as Markdown tables. */
final class Report {

    /** How often to repeat; more rounds give steadier figures. */
    static final int ROUNDS = Integer.getInteger("rounds", 2);

    private Report() {}

    /** Which of two sides has this turn: 0, 1, 1, 0 and so on, so that a drift favours neither. */
    static int sideOf(int turn) {
        return (turn + 1) / 2 % 2;
    }

    /** Prints the medians of paired runs, and the mean difference within a pair with its standard error. */
    static void pairs(String title, List<Double> off, List<Double> on) {
        double[] changes = IntStream.range(0, off.size())
                .mapToDouble(i -> 100 * (on.get(i) / off.get(i) - 1))
                .toArray();
        double mean = Arrays.stream(changes).average().orElseThrow();
        double variance = Arrays.stream(changes)
                        .map(change -> (change - mean) * (change - mean))
                        .sum()
                / (changes.length - 1);
        header("", "Off", "On", "Change", "Pairs");
        row(
                title,
                format("%,.0f", median(off, value -> value)),
                format("%,.0f", median(on, value -> value)),
                format("%+.1f%% ± %.1f", mean, Math.sqrt(variance / changes.length)),
                changes.length);
    }

    static void header(Object... titles) {
        System.out.println();
        row(titles);
        System.out.println("|---" + "|--:".repeat(titles.length - 1) + "|");
    }

    static void row(Object... cells) {
        System.out.println(Stream.of(cells).map(String::valueOf).collect(Collectors.joining(" | ", "| ", " |")));
    }

    @SuppressWarnings("AnnotateFormatMethod") // Not worth a dependency on Error Prone's annotations.
    static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }

    static <T> double median(Collection<T> items, ToDoubleFunction<T> figure) {
        double[] sorted = items.stream().mapToDouble(figure).sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }
}
