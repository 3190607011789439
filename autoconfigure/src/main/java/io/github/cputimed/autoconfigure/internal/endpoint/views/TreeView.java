package io.github.cputimed.autoconfigure.internal.endpoint.views;

import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.stats.Totals;
import io.github.cputimed.internal.tree.NodeSnapshot;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The call tree as JSON. */
public final class TreeView {

    private TreeView() {}

    static Json json(List<NodeSnapshot> roots) {
        return Json.document().with("roots", nodes(roots));
    }

    private static List<Json> nodes(List<NodeSnapshot> nodes) {
        return Json.array(nodes, TreeView::node);
    }

    private static Json node(NodeSnapshot node) {
        return figures(node).with("children", nodes(node.children()));
    }

    public static Json figures(NodeSnapshot node) {
        Totals totals = node.totals();
        return new Json()
                .id(node.id())
                .with("calls", totals.calls())
                .flag("partial", totals.isPartial())
                .amount("sampled", totals.sampled())
                .with("cpu", times(node.totalCpu(), totals.selfCpu()))
                .with("wall", times(node.totalWall(), node.selfWall()))
                .with(
                        "allocation",
                        node.total(Quantity.ALLOCATION) < 0
                                ? null
                                : new Json()
                                        .amount("totalBytes", node.total(Quantity.ALLOCATION))
                                        .amount("selfBytes", totals.self(Quantity.ALLOCATION)))
                .waits(totals::total);
    }

    private static @Nullable Json times(long total, long self) {
        return total < 0 ? null : new Json().seconds("total", (double) total).seconds("self", (double) self);
    }
}
