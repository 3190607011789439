package io.github.cputimed.autoconfigure.internal.endpoint.views;

import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.tree.NodeSnapshot;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The call tree for a spreadsheet. A figure that was not measured is an empty cell. */
final class Csv {

    private static final String HEADER = "path,name,class,method,calls,cpu_seconds,self_cpu_seconds,wall_seconds,"
            + "self_wall_seconds,allocated_bytes,self_allocated_bytes,errors,"
            + Quantity.WAITS.stream()
                    .map(reason -> "wait_" + reason.reason() + "_seconds,")
                    .collect(Collectors.joining())
            + "statement\r\n";

    /** Anything else might be read as a formula, a number, a truth value or a date. */
    private static final Pattern PLAINLY_TEXT = Pattern.compile(
            "(?i)(?!(true|false)\\s*$)(?!(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\\p{L}{0,6}\\P{L}*\\d\\P{L}*$)\\p{L}.*");

    /** A spreadsheet set to split at semicolons sees a new cell after each, quoted or not. */
    private static final Pattern FORMULA_AFTER_SEMICOLON = Pattern.compile(";(?=[\\s\"]*[=+@-])");

    private Csv() {}

    static String of(List<NodeSnapshot> roots, TimerFilter filter) {
        StringBuilder csv = new StringBuilder(HEADER);
        FoldedStacks.walk(
                roots,
                "",
                (path, node) ->
                        csv.append(filter.test(node.id()) ? row(path, node, filter.statementOf(node.id())) : ""));
        // Excel takes a file for UTF-8 only if it starts with a byte order mark.
        return csv.chars().anyMatch(c -> c > 127) ? "\uFEFF" + csv : csv.toString();
    }

    private static String row(String path, NodeSnapshot node, String statement) {
        return String.join(
                        ",",
                        text(path),
                        text(node.id().name()),
                        text(node.id().className()),
                        text(node.id().method()),
                        number(node.totals().calls(), 0),
                        number(node.totalCpu(), 9),
                        number(node.totals().selfCpu(), 9),
                        number(node.totalWall(), 9),
                        number(node.selfWall(), 9),
                        number(node.total(Quantity.ALLOCATION), 0),
                        number(node.totals().self(Quantity.ALLOCATION), 0),
                        number(node.totals().errors(), 0),
                        Quantity.WAITS.stream()
                                .map(reason -> number(node.totals().total(reason), 9))
                                .collect(Collectors.joining(",")),
                        statement.isEmpty() ? "" : text(statement))
                + "\r\n";
    }

    private static String text(String value) {
        String guarded = FORMULA_AFTER_SEMICOLON.matcher(value).replaceAll(";'");
        return "\"" + (PLAINLY_TEXT.matcher(value).matches() ? "" : "'") + guarded.replace("\"", "\"\"") + "\"";
    }

    private static String number(long value, int decimals) {
        return value < 0 ? "" : BigDecimal.valueOf(value, decimals).toPlainString();
    }
}
