package io.github.cputimed.internal.calls;

import io.github.cputimed.internal.series.Series;
import org.jspecify.annotations.Nullable;

/**
 * A part of a request, such as its filters. The parts of one frame take turns with each other and with the frame's own code. Each is one
 * call below that frame, however often it runs, and ends with it.
 */
public interface Part {
    /** The replay asks, and whoever looks at the request. With null the part's time is the request's own. */
    @Nullable
    Series series();
}
