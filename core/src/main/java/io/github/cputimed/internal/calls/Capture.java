package io.github.cputimed.internal.calls;

import io.github.cputimed.internal.tree.CapturedPosition;
import io.github.cputimed.internal.tree.TreePosition;

/** No call of its own, but the calls that are made for it are read in full, and counted in a second tree too. */
public final class Capture extends Call {
    private final TreePosition captured;

    public Capture(TreePosition captured) {
        this.captured = captured;
        isCaptured = true;
        dissolveInto(null);
    }

    @Override
    protected TreePosition placeOfItsCallees(TreePosition ofItsCaller) {
        return new CapturedPosition(ofItsCaller, captured);
    }
}
