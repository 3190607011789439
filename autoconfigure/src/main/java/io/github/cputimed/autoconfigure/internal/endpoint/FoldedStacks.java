package io.github.cputimed.autoconfigure.internal.endpoint;

import io.github.cputimed.internal.tree.NodeSnapshot;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.ToLongFunction;

/** The call tree in the format that flame graph tools read: a path and its self figure on each line. */
final class FoldedStacks {

    private FoldedStacks() {}

    static String of(List<NodeSnapshot> roots, ToLongFunction<NodeSnapshot> self) {
        StringBuilder text = new StringBuilder();
        walk(roots, "", (path, node) -> {
            if (self.applyAsLong(node) > 0) {
                text.append(path).append(' ').append(self.applyAsLong(node)).append('\n');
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
