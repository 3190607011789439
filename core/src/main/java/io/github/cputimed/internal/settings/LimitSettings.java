package io.github.cputimed.internal.settings;

/** The most of each thing that is kept. The defaults are constants, so that annotations can name them. */
public record LimitSettings(
        int timers,
        int exceptions,
        int tagValues,
        int tagLength,
        int series,
        int treeDepth,
        int treeNodes,
        int slowCalls,
        int names,
        int pools,
        int statements) {
    public static final int TIMERS = 10_000;
    public static final int EXCEPTIONS = 20;
    public static final int TAG_VALUES = 100;
    public static final int TAG_LENGTH = 64;
    public static final int SERIES = 10_000;
    public static final int TREE_DEPTH = 32;
    public static final int TREE_NODES = 20_000;
    public static final int SLOW_CALLS = 50;
    public static final int NAMES = 1_000;
    public static final int POOLS = 64;
    public static final int STATEMENTS = 500;

    public static final LimitSettings DEFAULT = new LimitSettings(
            TIMERS,
            EXCEPTIONS,
            TAG_VALUES,
            TAG_LENGTH,
            SERIES,
            TREE_DEPTH,
            TREE_NODES,
            SLOW_CALLS,
            NAMES,
            POOLS,
            STATEMENTS);
}
