package io.github.cputimed.internal.log;

import io.github.cputimed.clock.CpuClock;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What began and ended on one thread, and when. Only that thread appends. Any other may read up to the {@link #length}.
 *
 * <p>An entry is known by its position. Open calls form a stack, and an entry names one by its index there.
 */
public final class Log {
    /** A call begins. Its object is its series, its call, or a name that the replay looks up. */
    public static final int BEGIN = 0;

    /** The thread begins to work for a call that began elsewhere, or with null for nobody. The frames below stand still. */
    public static final int TURN = 1;

    /** A frame ends with an outcome. Without one it is not counted. */
    public static final int END = 2;

    /** A call leaves the thread, and goes on. */
    public static final int DETACH = 3;

    public static final int PAUSE = 4;
    public static final int RESUME = 5;

    /** A call that needs no thread begins, below whichever is running. */
    public static final int OPEN = 6;

    /** Such a call ends. Its object is the call, which has its outcome. */
    public static final int FINISH = 7;

    /** A turn works for another call from now on. */
    public static final int SWITCH = 8;

    /** A frame is read in full from now on. */
    public static final int UPGRADE = 9;

    /** What the thread has used since the reading before. Its object has the occasional quantities. */
    public static final int READING = 10;

    /** The thread works for us until the next entry. */
    public static final int OWN_WORK = 11;

    /** As a reading, but of time that is no call's. */
    public static final int RESTART = 12;

    /** The thread gives back a database connection. Its object is a {@link HeldConnection}. */
    public static final int GIVE_BACK = 13;

    /** A frame goes on in another of its parts, or with null in its own code. */
    public static final int PART = 14;

    /** With {@link #BEGIN} and {@link #TURN}: each of the frame's steps ends with a reading. */
    public static final int IN_FULL = 0x10;

    /** With those two: the frame has a reading at each end. */
    public static final int READ_AT_ITS_ENDS = 0x20;

    private static final int KIND = 0xf;
    private static final int INDEX_SHIFT = 8;
    private static final int ENTRY = 2;
    private static final int LONG_ENTRY = 8;

    public final Thread thread = Thread.currentThread();

    /** For a reader that must know what the thread has used since its last reading. */
    public final CpuClock clock;

    /** Whatever has replayed a part of it. The log's monitor guards this. */
    public @Nullable Object replay;

    /** In a queue, the log before it, and how much the queue holds with it. */
    public @Nullable Log earlier;

    public int queued;

    // A longer array is filled before it is set, and set before the length that needs it.
    private long[] numbers;
    private @Nullable Object[] objects;
    private int length;

    /** The length at which the innermost frame was set aside, and the time. */
    private int asideAt = -1;

    private long asideSince;

    /** It grows past the capacity. */
    public Log(CpuClock clock, int capacity) {
        this.clock = clock;
        numbers = new long[capacity + LONG_ENTRY];
        objects = new Object[numbers.length / ENTRY];
    }

    /** The entry counts only with the last step, so one that runs out of stack or heap leaves nothing behind. */
    public void add(int kind, int index, @Nullable Object what, long time) {
        int at = length;
        long[] room = roomAt(at);
        room[at] = kind | (long) index << INDEX_SHIFT;
        room[at + 1] = time;
        objects[at / ENTRY] = what;
        VarHandle.releaseFence();
        length = at + ENTRY;
    }

    /** Adds a {@link #READING} or a {@link #RESTART}. The accessors of the same names tell what the figures are. */
    public void addReading(
            int kind,
            long time,
            long cpu,
            long allocated,
            @Nullable Object more,
            long resumedAt,
            long delay,
            long cpuClock,
            long allocationCounter) {
        int at = length;
        long[] room = roomAt(at);
        room[at] = kind;
        room[at + 1] = time;
        room[at + 2] = cpu;
        room[at + 3] = allocated;
        room[at + 4] = resumedAt;
        room[at + 5] = delay;
        room[at + 6] = cpuClock;
        room[at + 7] = allocationCounter;
        objects[at / ENTRY] = more;
        VarHandle.releaseFence();
        length = at + LONG_ENTRY;
    }

    /** Says that the innermost frame stands still from this time on. Unless it is taken up again, the next entry is its end. */
    public void setAside(long time) {
        asideSince = time;
        VarHandle.releaseFence();
        asideAt = length;
    }

    public void takeUp() {
        asideAt = -1;
    }

    /** For a reader that has come to this position: until when the innermost frame has run, if not until now. */
    public long runningUntil(int position, long now) {
        boolean isAside = asideAt == position;
        VarHandle.acquireFence();
        return isAside && now - asideSince > 0 ? asideSince : now;
    }

    /** This needs the log's monitor, and its thread must not be appending. */
    public void clear() {
        length = 0;
        asideAt = -1;
    }

    public int length() {
        int written = length;
        VarHandle.acquireFence();
        return written;
    }

    /**
     * Reads a little of every part of it, for a replay that is about to begin. By then it is in no cache, and here the processor can
     * fetch many parts at once. The result means nothing, but must be kept.
     */
    public int fetch() {
        long sum = 0;
        for (int at = 0; at < length; at += LONG_ENTRY) {
            sum += numbers[at];
        }
        for (int i = 0; i < length / ENTRY; i++) {
            sum += objects[i] instanceof Log ? 1 : 0;
        }
        return (int) sum;
    }

    public int capacity() {
        return numbers.length;
    }

    public int next(int at) {
        return at + (kind(at) == READING || kind(at) == RESTART ? LONG_ENTRY : ENTRY);
    }

    public int kind(int at) {
        return (int) numbers[at] & KIND;
    }

    public boolean has(int at, int flag) {
        return (numbers[at] & flag) != 0;
    }

    public int index(int at) {
        return (int) (numbers[at] >> INDEX_SHIFT);
    }

    /** On the wall clock. */
    public long time(int at) {
        return numbers[at + 1];
    }

    public @Nullable Object what(int at) {
        return objects[at / ENTRY];
    }

    /** Lets go of a replayed entry's object, as a call may keep its log for long. */
    public void forget(int at) {
        objects[at / ENTRY] = null;
    }

    public long cpu(int at) {
        return numbers[at + 2];
    }

    public long allocated(int at) {
        return numbers[at + 3];
    }

    /** When the reading itself was over. */
    public long resumedAt(int at) {
        return numbers[at + 4];
    }

    /** For how long the thread lost the processor during the reading. */
    public long delay(int at) {
        return numbers[at + 5];
    }

    /** What the thread's CPU clock stood at after the reading, or a negative number. */
    public long cpuClock(int at) {
        return numbers[at + 6];
    }

    /** The same for its allocation counter. */
    public long allocationCounter(int at) {
        return numbers[at + 7];
    }

    private long[] roomAt(int at) {
        if (at + LONG_ENTRY > numbers.length) {
            @Nullable Object[] moreObjects = Arrays.copyOf(objects, numbers.length);
            long[] moreNumbers = Arrays.copyOf(numbers, 2 * numbers.length);
            VarHandle.releaseFence();
            objects = moreObjects;
            numbers = moreNumbers;
        }
        return numbers;
    }
}
