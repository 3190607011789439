package io.github.cputimed.internal.settings;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How an application is measured.
 *
 * @param window null to derive it from the cost of the CPU clock
 * @param slowWall null where no wall time makes a call slow, and likewise {@code slowCpu}
 */
public record Settings(
        @Nullable Duration window,
        boolean allocation,
        boolean split,
        boolean waits,
        boolean sampling,
        List<String> tagKeys,
        @Nullable Duration slowWall,
        @Nullable Duration slowCpu,
        LimitSettings caps) {
    public static final boolean ALLOCATION = true;
    public static final boolean SPLIT = false;
    public static final boolean WAITS = false;
    public static final boolean SAMPLING = true;
    public static final Settings DEFAULT =
            new Settings(null, ALLOCATION, SPLIT, WAITS, SAMPLING, List.of(), null, null, LimitSettings.DEFAULT);

    public Settings {
        tagKeys = List.copyOf(tagKeys);
    }
}
