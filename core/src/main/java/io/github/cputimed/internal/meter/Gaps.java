package io.github.cputimed.internal.meter;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Why parts of a measurement are missing. A null part was measured. */
public record Gaps(
        @Nullable String cpu,
        @Nullable String allocation,
        @Nullable String split) {

    /** Nothing but wall time was measured. */
    public static Gaps all(String reason) {
        return new Gaps(reason, reason, reason);
    }

    /** Allocates only where each has a gap that the other lacks. */
    public static @Nullable Gaps merge(@Nullable Gaps a, @Nullable Gaps b) {
        if (a == null || b == null) {
            return a == null ? b : a;
        }
        return a.with(either(a.cpu, b.cpu), either(a.allocation, b.allocation), either(a.split, b.split));
    }

    Gaps with(@Nullable String newCpu, @Nullable String newAllocation, @Nullable String newSplit) {
        return Objects.equals(cpu, newCpu)
                        && Objects.equals(allocation, newAllocation)
                        && Objects.equals(split, newSplit)
                ? this
                : new Gaps(newCpu, newAllocation, newSplit);
    }

    private static @Nullable String either(@Nullable String first, @Nullable String second) {
        return first != null ? first : second;
    }
}
