package io.github.cputimed.internal.stats;

import java.util.ArrayList;
import java.util.List;

/** The entries that one thread records in a row. Whoever receives them may put work off until its end. */
public final class Batch {
    private final List<Runnable> putOff = new ArrayList<>();

    public void atItsEnd(Runnable work) {
        putOff.add(work);
    }

    public List<Runnable> putOff() {
        return putOff;
    }
}
