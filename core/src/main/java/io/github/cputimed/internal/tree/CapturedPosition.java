package io.github.cputimed.internal.tree;

import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.stats.Totals;
import io.github.cputimed.internal.timers.CallTimer;
import org.jspecify.annotations.Nullable;

/** A place in the application's tree, whose calls also go into a tree of their own. */
public final class CapturedPosition implements TreePosition {
    private final TreePosition real;
    private final TreePosition captured;

    public CapturedPosition(TreePosition real, TreePosition captured) {
        this.real = real;
        this.captured = captured;
    }

    @Override
    public TreePosition child(@Nullable CallTimer callee) {
        TreePosition below = real.child(callee);
        TreePosition capturedBelow = captured.child(callee);
        return below == real && capturedBelow == captured ? this : new CapturedPosition(below, capturedBelow);
    }

    @Override
    public TreePosition movedTo(TreePosition root) {
        return new CapturedPosition(real.movedTo(root), captured);
    }

    @Override
    public boolean isOther() {
        return real.isOther();
    }

    @Override
    public void add(Entry entry, boolean nestedInItself) {
        real.add(entry, nestedInItself);
        captured.add(entry, nestedInItself);
    }

    @Override
    public void add(Totals calls) {
        real.add(calls);
        captured.add(calls);
    }
}
