package io.github.cputimed.autoconfigure.internal.release;

import java.util.ArrayList;
import java.util.List;

/** The baselines of one release as one. */
final class Merged {
    final List<Baseline> heads = new ArrayList<>();
    final PathSums overTime = PathSums.top();

    /** The same figures, with each instance as one slice. */
    final PathSums overInstances = PathSums.top();

    Merged add(Baseline baseline) {
        heads.add(baseline.head());
        overTime.add(baseline.paths());
        overInstances.add(baseline.paths().sliceSince(PathSums.NONE));
        return this;
    }

    Merged add(Merged other) {
        heads.addAll(other.heads);
        overTime.add(other.overTime);
        overInstances.add(other.overInstances);
        return this;
    }
}
