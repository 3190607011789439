package io.github.cputimed.autoconfigure.internal.endpoint.views;

import io.github.cputimed.internal.tree.NodeSnapshot;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The call tree in the format that flame graph tools read: a path and its self figure on each line. */
final class FoldedStacks {

    private FoldedStacks() {}

    /** It has the stacks in which any timer passes the filter. */
    static String of(List<NodeSnapshot> roots, @Nullable String metric, TimerFilter filter) {
        Metric chosen = Metric.named(metric);
        StringBuilder text = new StringBuilder();
        Set<NodeSnapshot> belowAMatch = new HashSet<>();
        walk(roots, "", (path, node) -> {
            if (belowAMatch.contains(node) || filter.test(node.id())) {
                belowAMatch.addAll(node.children());
                text.append(chosen.selfOf(node) > 0 ? path + " " + chosen.selfOf(node) + "\n" : "");
            }
        });
        return text.toString();
    }

    /** Visits parents before children. The format cannot escape its separator, so a name's semicolon becomes a colon. */
    static void walk(List<NodeSnapshot> nodes, String prefix, BiConsumer<String, NodeSnapshot> visitor) {
        for (NodeSnapshot node : nodes) {
            String path = prefix + node.id().name().replace(';', ':');
            visitor.accept(path, node);
            walk(node.children(), path + ";", visitor);
        }
    }
}
