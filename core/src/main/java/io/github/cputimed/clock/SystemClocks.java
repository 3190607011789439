package io.github.cputimed.clock;

/** The clocks of the running JVM. */
final class SystemClocks implements Clocks {

    static final SystemClocks PLAIN = new SystemClocks(false);
    static final SystemClocks WITH_SPLIT = new SystemClocks(true);

    private final boolean split;

    private SystemClocks(boolean split) {
        this.split = split;
    }

    @Override
    public long wallNanos() {
        return System.nanoTime();
    }

    @Override
    public CpuClock thread() {
        return VirtualThreadClock.isCurrentThreadVirtual()
                ? new VirtualThreadClock()
                : new PlatformThreadClock(splits());
    }

    @Override
    public CpuClock process() {
        return new ProcessClock(splits());
    }

    private SplitSource splits() {
        return split ? SplitSource.best() : SplitSource.NOT_ASKED_FOR;
    }

    @Override
    public String toString() {
        return split ? "system, with the split from " + SplitSource.best() : "system";
    }
}
