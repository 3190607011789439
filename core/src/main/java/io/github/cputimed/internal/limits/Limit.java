package io.github.cputimed.internal.limits;

import io.github.cputimed.internal.guard.Warnings;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;

/** A cap on something that the application could otherwise grow without end. */
public final class Limit {

    private final String name;
    private final int max;
    private final String consequence;
    private final Warnings warnings;
    private final LongAdder folded = new LongAdder();
    private final AtomicInteger used = new AtomicInteger();
    private volatile boolean warned;

    Limit(String name, int max, Warnings warnings) {
        this(name, max, warnings, ". The excess is counted under 'other'.");
    }

    /** The consequence ends the sentence that says that the limit is reached. */
    Limit(String name, int max, Warnings warnings, String consequence) {
        this.consequence = consequence;
        this.name = name;
        this.max = max;
        this.warnings = warnings;
    }

    public String name() {
        return name;
    }

    public int max() {
        return max;
    }

    /** How often something was folded into {@code other}. It never falls. */
    public long folded() {
        return folded.sum();
    }

    /** Takes one from the allowance, if any is left. */
    public boolean tryTake() {
        return used.get() < max && used.getAndUpdate(count -> Math.min(max, count + 1)) < max;
    }

    /** Adds the value to the set if it fits, and says whether the set now holds it. */
    public boolean admit(Set<String> admitted, String value) {
        if (admitted.contains(value)) {
            return true;
        }
        if (admitted.size() < max) {
            synchronized (this) {
                if (admitted.size() < max) {
                    admitted.add(value);
                }
            }
        }
        return admitted.contains(value);
    }

    public void fold() {
        folded.increment();
        warn();
    }

    public void warn() {
        if (!warned && warnings.isNew(name)) {
            warned = true;
            warnings.always("The limit cputimed.limits." + name + " (" + max + ") is reached" + consequence);
        }
    }
}
