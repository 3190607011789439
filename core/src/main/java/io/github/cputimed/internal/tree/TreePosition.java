package io.github.cputimed.internal.tree;

import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.stats.Totals;
import io.github.cputimed.internal.timers.CallTimer;
import org.jspecify.annotations.Nullable;

/** Where in the tree a call is counted. */
public interface TreePosition {
    /** The place of a callee, or with null the one that takes in whatever the limits keep out. */
    TreePosition child(@Nullable CallTimer callee);

    boolean isOther();

    /** What the steps at this place have shown, or null where it keeps nothing of them. */
    default @Nullable StepStatistics sample() {
        return null;
    }

    /** Where a call that starts a tree of its own goes, if it is made from here. Only a capture keeps hold of it. */
    default TreePosition movedTo(TreePosition root) {
        return root;
    }

    /** A call nested in an {@code other} place stays in that place, whose wall time already covers it. */
    void add(Entry entry, boolean nestedInItself);

    void add(Totals calls);
}
