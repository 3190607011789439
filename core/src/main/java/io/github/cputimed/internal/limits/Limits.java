package io.github.cputimed.internal.limits;

import io.github.cputimed.internal.guard.Warnings;
import io.github.cputimed.internal.settings.LimitSettings;
import java.util.List;

/** An application's limits, and how much of each is used. */
public final class Limits {

    public final Limit names;
    public final Limit pools;
    public final Limit statements;
    public final Limit timers;
    public final Limit exceptions;
    public final Limit tagValues;
    public final Limit series;
    public final Limit treeDepth;
    public final Limit treeNodes;
    public final int tagLength;

    public Limits(LimitSettings caps, Warnings warnings) {
        timers = new Limit("timers", caps.timers(), warnings);
        exceptions = new Limit("exceptions", caps.exceptions(), warnings);
        tagValues = new Limit("tag-values", caps.tagValues(), warnings);
        series = new Limit("series", caps.series(), warnings);
        treeDepth = new Limit("tree-depth", caps.treeDepth(), warnings);
        treeNodes = new Limit("tree-nodes", caps.treeNodes(), warnings);
        names = new Limit(
                "names",
                caps.names(),
                warnings,
                ", or one call site has used up its part of it. Further names are counted together.");
        pools = new Limit("pools", caps.pools(), warnings);
        statements = new Limit(
                "statements",
                caps.statements(),
                warnings,
                ", or statements on the same tables have used up their part of it. The excess is counted under 'other'.");
        tagLength = caps.tagLength();
    }

    public List<Limit> all() {
        return List.of(timers, exceptions, tagValues, series, treeDepth, treeNodes, names, pools, statements);
    }
}
