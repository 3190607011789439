package io.github.cputimed.internal.calls;

import io.github.cputimed.internal.log.Subject;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.timers.TimerId;
import org.jspecify.annotations.Nullable;

/** Stands in the log for a plain call's series, where finding that is work for the replay. A statement's text is such a name. */
public abstract class LateName {
    /** What says whether such calls are busy. */
    public final Subject kind;

    protected LateName(Subject kind) {
        this.kind = kind;
    }

    /** The replay asks once for each call. With null the call's time is its caller's. */
    public abstract @Nullable Series series();

    /** For whoever looks at the call while it is open. */
    public abstract TimerId timer();

    /** As {@link Call#spelling}. It is asked after the series. */
    public abstract int spelling();

    /** Asked where this begins right inside another such call. True makes it a part of that one. */
    public abstract boolean joins(LateName outer);
}
