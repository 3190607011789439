package io.github.cputimed.internal.kept;

import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.stats.Totals;
import org.jspecify.annotations.Nullable;

/** A place in the application's tree, whose calls also go into a tree of their own. */
public final class CapturedPlace implements Place {
    private final Place real;
    private final Place captured;

    public CapturedPlace(Place real, Place captured) {
        this.real = real;
        this.captured = captured;
    }

    @Override
    public Place child(@Nullable CallTimer callee) {
        Place below = real.child(callee);
        Place capturedBelow = captured.child(callee);
        return below == real && capturedBelow == captured ? this : new CapturedPlace(below, capturedBelow);
    }

    @Override
    public Place movedTo(Place root) {
        return new CapturedPlace(real.movedTo(root), captured);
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
