package io.github.cputimed.internal.reading;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * How much of each {@link Quantity} some code used, and which could not be measured. It has one writer at a time. Only this
 * class knows how amounts are stored: fields for those of every step, and an array for the occasional ones.
 */
public final class Usage {
    /** Stands for a figure that was not measured. */
    public static final long ABSENT = -1;
    /** The slots that {@link #addTo} uses: an amount and a count for each quantity. */
    public static final int SLOTS = 2 * Quantity.ALL.size();

    private static final int FIRST_OCCASIONAL = 2;
    /** The slots that {@link #addEveryStepsTo} uses. */
    public static final int EVERY_STEPS_SLOTS = 2 * FIRST_OCCASIONAL;

    private long cpu;
    private long allocated;
    private long @Nullable [] occasional;
    private boolean anyOccasional;
    private int absent;
    private @Nullable MissingReasons gaps;

    public Usage copy() {
        Usage copy = new Usage();
        copy.add(this);
        return copy;
    }

    /** The amount, or {@link #ABSENT}. */
    public long get(Quantity quantity) {
        if (!has(quantity)) {
            return ABSENT;
        }
        int index = quantity.index();
        if (index < FIRST_OCCASIONAL) {
            return index == 0 ? cpu : allocated;
        }
        return occasional == null ? 0 : occasional[index];
    }

    public boolean has(Quantity quantity) {
        return (absent & quantity.bit()) == 0;
    }

    public @Nullable MissingReasons gaps() {
        return gaps;
    }

    public void add(Quantity quantity, long amount) {
        int index = quantity.index();
        if (index == 0) {
            cpu += amount;
        } else if (index < FIRST_OCCASIONAL) {
            allocated += amount;
        } else if (amount != 0) {
            occasional()[index] += amount;
        }
    }

    public void add(Usage other) {
        cpu += other.cpu;
        allocated += other.allocated;
        absent |= other.absent;
        if (other.anyOccasional || other.gaps != null) {
            addTheRest(other);
        }
    }

    public void add(long moreCpu, long moreBytes) {
        cpu += moreCpu;
        allocated += moreBytes;
    }

    /** What it lacks, and why, without its amounts. Null if it lacks nothing. */
    public @Nullable Usage gapsAlone() {
        if (absent == 0) {
            return null;
        }
        Usage lacking = new Usage();
        lacking.absent = absent;
        lacking.gaps = gaps;
        return lacking;
    }

    /** Marks a set of quantities as not measured. */
    public void leaveOut(int quantities) {
        absent |= quantities;
    }

    public void leaveOut(int quantities, String reason) {
        leaveOut(quantities, MissingReasons.with(gaps, reason));
    }

    void leaveOut(int quantities, MissingReasons reasons) {
        absent |= quantities;
        gaps = MissingReasons.merge(gaps, reasons);
    }

    /** The set of quantities that were not measured. */
    public int absent() {
        return absent;
    }

    public void clear() {
        cpu = 0;
        allocated = 0;
        absent = 0;
        if (anyOccasional && occasional != null) {
            Arrays.fill(occasional, 0);
            anyOccasional = false;
        }
        if (gaps != null) {
            gaps = null;
        }
    }

    /** As {@link #addTo}, without the occasional quantities. */
    public void addEveryStepsTo(long[] sums, int from) {
        if ((absent & 1) == 0) {
            sums[from] += cpu;
            sums[from + 1]++;
        }
        if ((absent & 2) == 0) {
            sums[from + 2] += allocated;
            sums[from + 3]++;
        }
    }

    /** Adds each measured amount to {@code sums[from + 2 * index]}, and one to the slot after it. */
    public void addTo(long[] sums, int from) {
        addEveryStepsTo(sums, from);
        int rest = ~absent & ((1 << (SLOTS / 2)) - (1 << FIRST_OCCASIONAL));
        if (occasional == null || occasional[Quantity.CONNECTION_HELD.index()] == 0) {
            rest &= ~Quantity.OF_CONNECTIONS;
        }
        for (int index = FIRST_OCCASIONAL; rest >> index != 0; index++) {
            if ((rest >> index & 1) != 0) {
                sums[from + 2 * index] += occasional == null ? 0 : occasional[index];
                sums[from + 2 * index + 1]++;
            }
        }
    }

    private void addTheRest(Usage other) {
        long[] theirs = other.occasional;
        if (other.anyOccasional && theirs != null) {
            long[] ours = occasional();
            for (int index = FIRST_OCCASIONAL; index < ours.length; index++) {
                ours[index] += theirs[index];
            }
        }
        if (other.gaps != null) {
            gaps = MissingReasons.merge(gaps, other.gaps);
        }
    }

    private long[] occasional() {
        if (occasional == null) {
            occasional = new long[SLOTS / 2];
        }
        anyOccasional = true;
        return occasional;
    }
}
