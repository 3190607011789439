package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.reading.Detail;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.timers.TimerId;
import org.jspecify.annotations.Nullable;

/** One item on a thread's stack: a call, a section or a turn. The stack reuses it, so only the method that opened it may hold it. */
public final class Frame {
    /**
     * The method that opened the frame sets this itself, before it ends the frame, so that one that could not be ended is known as
     * dead, and dropped. A field write cannot overflow the stack. Any call can, even to a {@code close()} that does nothing else, and
     * even where opening did not: one may be compiled and the other not.
     */
    public boolean left;

    /** So far, with finished callees. */
    final Usage total = new Usage();

    /** Since it was last recorded. */
    final Usage self = new Usage();

    /** What it works for. Null only in a turn for nobody. */
    @Nullable
    Call call;

    /** Null for a plain call. */
    @Nullable
    Handle handle;

    /** The call that it uses again and again, until that is shared. */
    Call reusable = new Call();

    Detail detail = Detail.FULL;
    long wallStart;
    int pauses;

    /** For how long its thread has worked for another call meanwhile. */
    long stoodStill;

    /** Set by the watcher, once it has seen the frame open for a while. */
    volatile @Nullable BilledCpu billed;

    /** Woven code cannot see this class, so it clears the first slot of this array instead. */
    private @Nullable Object @Nullable [] ticket;

    private boolean hasTicket;

    void reuse(@Nullable Call newCall, @Nullable Handle newHandle, Detail newDetail) {
        call = newCall;
        handle = newHandle;
        detail = newDetail;
        total.clear();
        self.clear();
        pauses = 0;
        stoodStill = 0;
        left = false;
        hasTicket = false;
    }

    /** An array of a mark that the code is running, of whoever is to end the frame, and of the frame. */
    @SuppressWarnings("NullAway") // Only woven code clears a slot.
    public Object[] ticket(Object ender) {
        @Nullable Object[] slots = ticket;
        if (slots == null) {
            slots = new Object[] {null, null, this};
            ticket = slots;
        }
        slots[0] = this;
        slots[1] = ender;
        hasTicket = true;
        return slots;
    }

    /** Leaves in its self usage only what the watcher has not recorded. */
    void takeOffBilled() {
        BilledCpu known = billed;
        if (known != null) {
            self.add(Quantity.CPU, -Math.min(known.close(), Math.max(0, self.get(Quantity.CPU))));
            billed = null;
        }
    }

    /** Null for a call or a section. */
    @Nullable
    Turn turn() {
        return handle instanceof Turn turn ? turn : null;
    }

    /** Whether its usage counts for the frame below it too. */
    boolean isNested() {
        return !(handle instanceof Turn turn) || turn.kind == Turn.Kind.NESTED;
    }

    /** Whether the code that it covers is over. */
    boolean isDead() {
        Handle kept = handle;
        return isLeftByItsThread() || (kept != null && kept.isDead());
    }

    /** Whether its own thread is past that code, and so past the sections that it left open too. */
    boolean isLeftByItsThread() {
        Handle kept = handle;
        return left || (hasTicket && ticket != null && ticket[0] == null) || (kept != null && kept.isLeftByItsThread());
    }

    /** The timer that its self usage goes to, as far as that is known yet. Any thread may ask. */
    @Nullable
    TimerId timer() {
        Call worksFor = call;
        return worksFor == null ? null : worksFor.timer();
    }
}
