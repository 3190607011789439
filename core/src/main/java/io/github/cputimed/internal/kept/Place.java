package io.github.cputimed.internal.kept;

import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.stats.Totals;
import org.jspecify.annotations.Nullable;

/** Where in the tree a call is counted. */
public interface Place {
    /** The place of a callee, or with null the one that takes in whatever the limits keep out. */
    Place child(@Nullable CallTimer callee);

    boolean isOther();

    /** Where a call that starts a tree of its own goes, if it is made from here. Only a capture keeps hold of it. */
    default Place movedTo(Place root) {
        return root;
    }

    /** A call nested in an {@code other} place stays in that place, whose wall time already covers it. */
    void add(Entry entry, boolean nestedInItself);

    void add(Totals calls);
}
