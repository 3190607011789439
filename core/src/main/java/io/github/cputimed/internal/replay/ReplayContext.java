package io.github.cputimed.internal.replay;

import io.github.cputimed.internal.log.SamplePolicy;
import io.github.cputimed.internal.slow.DearestCalls;
import io.github.cputimed.internal.slow.RepeatedStatements;
import io.github.cputimed.internal.slow.SlowCallLog;
import io.github.cputimed.internal.timers.Trouble;
import io.github.cputimed.internal.tree.TreePosition;

/**
 * What the replays of one application share.
 *
 * @param unmeasured the set of quantities that were not asked for
 */
public record ReplayContext(
        TreePosition root,
        int unmeasured,
        SamplePolicy sampling,
        SlowCallLog slowCalls,
        RepeatedStatements repeats,
        DearestCalls dearest,
        Trouble trouble) {}
