package io.github.cputimed.internal.ledger;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** A ledger's caps. */
public final class Limits {

    final Limit timers;
    final Limit exceptions;
    final Limit tagValues;
    final Limit series;
    final Limit treeDepth;
    final Limit treeNodes;
    final int tagLength;
    final AtomicInteger seriesUsed = new AtomicInteger();
    final AtomicInteger treeNodesUsed = new AtomicInteger();

    Limits(Settings settings, Warnings warnings) {
        timers = new Limit("timers", settings.maxTimers, warnings);
        exceptions = new Limit("exceptions", settings.maxExceptions, warnings);
        tagValues = new Limit("tag-values", settings.maxTagValues, warnings);
        series = new Limit("series", settings.maxSeries, warnings);
        treeDepth = new Limit("tree-depth", settings.maxTreeDepth, warnings);
        treeNodes = new Limit("tree-nodes", settings.maxTreeNodes, warnings);
        tagLength = settings.maxTagLength;
    }

    public List<Limit> all() {
        return List.of(timers, exceptions, tagValues, series, treeDepth, treeNodes);
    }
}
