package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.reading.CacheLinePadding;
import io.github.cputimed.internal.reading.CostProfile;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.shared.SharedCall;
import io.github.cputimed.internal.slow.Callees;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tree.TreePosition;
import org.jspecify.annotations.Nullable;

/** One item on a {@link CallStack}: a call that runs on this thread, or a turn at working for a shared one. */
public abstract class Frame extends CacheLinePadding {
    /**
     * The method that opened the frame sets this itself, before it ends the frame, so that one that could not be ended is
     * known as dead, and dropped. A field write cannot overflow the stack. Any call can, even to a {@code close()} that
     * does nothing else, and even where opening did not: one may be compiled and the other not.
     */
    public boolean left;

    /** Woven code cannot see this class, so it clears the first slot of this array instead. See {@link #ticket}. */
    private @Nullable Object @Nullable [] ticket;

    /** Whether the ticket is in use, as a reused frame keeps it. */
    boolean hasTicket;

    /** Whoever has a frame open keeps its stack alive by this. */
    final CallStack stack;
    /** So far, with finished callees. */
    final Usage total;
    /** Since it was last recorded. */
    final Usage self;
    /** For a call, its form for other threads, once one was asked for. For a turn, the call that it works for. */
    @Nullable
    SharedCall shared;
    /** The reusable frame whose slot this one has taken. */
    @Nullable
    Frame displaced;

    /** Its self CPU time that no reading has checked. */
    int guessed;

    /** Once it has left the stack, where it and its caller were. */
    int index;

    int callerIndex;

    long wallStart;

    /** Set by the watcher, once it has seen the frame open for a while. */
    volatile @Nullable BilledCpu billed;

    Frame(CallStack stack, Usage total, Usage self) {
        this.stack = stack;
        this.total = total;
        this.self = self;
    }

    /** Ends the call and records it, or ends the turn. */
    public final void exit(Outcome outcome) {
        stack.exit(this, outcome);
    }

    /** An array of a mark that the code is running, of whoever is to end the frame, and of the frame. */
    @SuppressWarnings("NullAway") // Only woven code clears a slot.
    public final Object[] ticket(Object ender) {
        @Nullable Object[] slots = ticket;
        if (slots == null) {
            slots = new Object[] {null, null, this};
            ticket = slots;
        }
        slots[0] = this;
        if (slots[1] != ender) {
            slots[1] = ender;
        }
        hasTicket = true;
        return slots;
    }

    final boolean isOnItsThread() {
        return stack.thread == Thread.currentThread();
    }

    /** Whether the code that it covers is over. */
    boolean isDead() {
        return isLeftByItsThread();
    }

    /** Whether its own thread is past that code, and so past the sections that it left open too. */
    boolean isLeftByItsThread() {
        return left || (hasTicket && ticket != null && ticket[0] == null);
    }

    /** Null for one whose steps are all to be read, and that is expected to wait. A turn's is its call's, which may change. */
    final @Nullable CostProfile profile() {
        return this instanceof CallFrame call
                ? call.profile
                : shared == null ? null : shared.naming().profile();
    }

    /** Whether a guess about its steps could still be taken back once it has ended. */
    final boolean mayGuess() {
        return profile() != null && !(this instanceof Turn turn && turn.kind != Turn.Kind.OWN);
    }

    /** The timer that its self usage goes to, as far as that is known yet. Any thread may ask. */
    final @Nullable TimerId timer() {
        SharedCall call = shared;
        return this instanceof CallFrame frame
                ? frame.series.timer().id()
                : call == null ? null : call.naming().timer();
    }

    /** Where what it calls is noted, in case it turns out slow. */
    abstract @Nullable Callees callees();

    /** Null for a turn that works for nobody. */
    abstract @Nullable TreePosition place();
}
