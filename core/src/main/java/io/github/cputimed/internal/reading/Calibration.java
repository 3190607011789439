package io.github.cputimed.internal.reading;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.clock.CpuClock;
import io.github.cputimed.internal.guard.Warnings;
import io.github.cputimed.internal.log.SamplePolicy;
import io.github.cputimed.internal.settings.Settings;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the clocks measure, what reading them costs, and the window that follows from it. The costs are first measured at start-up, when
 * the code is still interpreted, so they then follow the median of what threads observe.
 */
public final class Calibration {

    static final String THREW = "The clock in use threw an exception.";

    private static final String COARSE =
            "The CPU clock moves in ticks here, so the CPU time of a single call is coarse:"
                    + " its minimum, maximum, deviation and buckets say little. Sums and means over many calls are right.";
    private static final String NO_RUN_QUEUE =
            "This system does not say how long a thread waited for a processor, so that and"
                    + " I/O are both counted as waiting for another reason.";
    private static final long MAX_WINDOW = 20_000;
    private static final int READS_PER_WINDOW = 16;
    private static final int FIRST_SAMPLES = 101;
    /** A fine clock moves on nearly every reading, since reading it takes CPU time. */
    private static final int MOST_MOVES_IF_COARSE = 2;

    public final OwnCpu ownCpu = new OwnCpu();
    public final SamplePolicy sampling;
    final Clocks clocks;
    final boolean allocation;
    final boolean split;
    final @Nullable WaitCounters waits;
    private final @Nullable String whyNoSplit;
    private final long fixedWindow;

    // Threads race on these two. A lost update costs one step towards the median.
    private int cheapRead;
    private int cpuRead;
    private volatile boolean coarse;

    /** The collectors' pauses at the last look, from which a call outside the sample counts its own. */
    volatile WaitCounters.Count collections = WaitCounters.Count.NONE;

    /** Finds out what the clocks can measure, and takes the first measurements, in about a millisecond. */
    public Calibration(Instruments instruments, Settings settings, Warnings warnings) {
        this.clocks = instruments.clocks();
        this.allocation = settings.allocation();
        this.whyNoSplit = settings.split() ? probeSplit(warnings) : null;
        this.split = settings.split() && whyNoSplit == null;
        this.waits = settings.waits() ? openWaitCounters(instruments, warnings) : null;
        Duration window = settings.window();
        this.fixedWindow = window == null ? -1 : window.toNanos();
        try {
            start();
            if (coarse) {
                warnings.once(COARSE);
            }
        } catch (RuntimeException fault) {
            warnings.fault(fault);
        }
        // Each of these needs every reading.
        sampling =
                new SamplePolicy(settings.sampling() && !split && !coarse && windowNanos() > 0, instruments.random());
    }

    /** This package's own classes that a call must not be first to initialise. */
    public static Stream<Class<?>> staticState() {
        return Stream.of(ThreadCounters.class, Sightings.class, WaitCounters.Count.class);
    }

    public Clocks clocks() {
        return clocks;
    }

    public boolean measures(Quantity quantity) {
        return (unmeasured() & quantity.bit()) == 0;
    }

    /** The set of quantities that were not asked for, or that these clocks cannot give. */
    public int unmeasured() {
        return (allocation ? 0 : Quantity.ALLOCATION.bit())
                | (split ? 0 : Quantity.USER_TICKS.bit() | Quantity.SYSTEM_TICKS.bit())
                | (waits != null ? 0 : Quantity.OF_WAITING);
    }

    /** What a reader of the figures should know about the clock. */
    public List<String> notes() {
        return Stream.of(
                        whyNoSplit,
                        coarse ? COARSE : null,
                        waits == null || waits.knowsTheRunQueue() ? null : NO_RUN_QUEUE)
                .filter(Objects::nonNull)
                .toList();
    }

    /** Whether the collector holds up single threads that allocate, which looks like I/O. */
    public boolean collectorStalls() {
        return waits != null && waits.collectorStalls();
    }

    public void lookAtCollections() {
        WaitCounters.Count known = collections;
        WaitCounters.Count now = waits == null ? known : waits.collecting(known);
        if (now.count() != known.count()) {
            collections = now;
        }
    }

    /** Restores what measuring has changed in the JVM. */
    public void close() {
        if (waits != null) {
            waits.close();
        }
    }

    private static @Nullable WaitCounters openWaitCounters(Instruments instruments, Warnings warnings) {
        try {
            return instruments.waitCounters().get();
        } catch (RuntimeException | LinkageError fault) {
            warnings.fault(fault);
            return null;
        }
    }

    /** A split that is true only for long intervals cannot serve calls. */
    private @Nullable String probeSplit(Warnings warnings) {
        try {
            CpuClock clock = clocks.thread();
            if (clock.cpuNanos() < 0) {
                // Start-up runs on a virtual thread, perhaps. The process's clock has the same source.
                clock = clocks.process();
            }
            CpuClock.Split reading = clock.split();
            if (reading != null && reading.shortestNanos() == 0) {
                return null;
            }
            String reason = clock.whyMissing(CpuClock.Quantity.SPLIT);
            warnings.once("User and system time are left out. " + reason);
            return reason;
        } catch (RuntimeException fault) {
            warnings.fault(fault);
            return THREW;
        }
    }

    private void start() {
        CpuClock clock = clocks.thread();
        long[] cheap = new long[FIRST_SAMPLES];
        long[] real = new long[FIRST_SAMPLES];
        long previous = clock.cpuNanos();
        int moves = 0;
        for (int i = 0; i < FIRST_SAMPLES; i++) {
            long start = clocks.wallNanos();
            long reading = clock.cpuNanos();
            long middle = clocks.wallNanos();
            cheap[i] = timeCheapRead(clock, middle);
            real[i] = middle - start;
            moves += reading == previous ? 0 : 1;
            previous = reading;
        }
        cheapRead = median(cheap);
        cpuRead = median(real);
        // Clocks that cost nothing are manual ones, which stand still however fine they are.
        coarse = previous >= 0 && cpuRead > 0 && moves <= MOST_MOVES_IF_COARSE;
    }

    /** Whether the CPU clock moves in ticks, as on Windows and under gVisor. */
    boolean isCoarse() {
        return coarse;
    }

    /** For a clock that gave no sign of it at the start. */
    void foundCoarse() {
        coarse = true;
    }

    /** Nanoseconds that a reading inside the window costs: the wall clock and the allocation counter. */
    int cheapReadNanos() {
        return cheapRead;
    }

    /** Nanoseconds that one reading of the real CPU clock costs. */
    int cpuReadNanos() {
        return cpuRead;
    }

    /** For how long after a real reading CPU time is taken to advance with wall time. */
    public long windowNanos() {
        return fixedWindow >= 0 ? fixedWindow : Math.min(MAX_WINDOW, (long) READS_PER_WINDOW * cpuRead);
    }

    long timeCheapRead(CpuClock clock, long since) {
        if (allocation) {
            clock.allocatedBytes();
        }
        return clocks.wallNanos() - since;
    }

    void observe(long cheapNanos, long cpuNanos) {
        cheapRead = towards(cheapRead, cheapNanos);
        cpuRead = towards(cpuRead, cpuNanos);
    }

    private static int towards(int estimate, long observed) {
        int step = 1 + estimate / 64;
        return (int) Math.max(0, estimate + Math.max(-step, Math.min(step, observed - estimate)));
    }

    private static int median(long[] samples) {
        Arrays.sort(samples);
        return (int) Math.max(0, Math.min(1_000_000, samples[samples.length / 2]));
    }
}
