package io.github.cputimed.benchmarks;

import java.util.Collection;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints results as Markdown tables. */
final class Report {

    /** How often to repeat; more rounds give steadier figures. */
    static final int ROUNDS = Integer.getInteger("rounds", 2);

    private Report() {}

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
