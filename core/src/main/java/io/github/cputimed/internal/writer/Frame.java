package io.github.cputimed.internal.writer;

import io.github.cputimed.internal.log.Subject;
import org.jspecify.annotations.Nullable;

/** One thing that is open on a thread. That of a plain call is reused, so only the method that opened it may hold it. */
public class Frame {
    /**
     * The method that opened the frame sets this itself, before it ends the frame, so that one that could not be ended is known as
     * dead, and dropped. A field write cannot overflow the stack. Any call can, even to a {@code close()} that does nothing else, and
     * even where opening did not: one may be compiled and the other not.
     */
    public boolean left;

    /** Null for a turn. */
    public @Nullable Subject subject;

    /** What stands for its call beyond this thread, once anything must. */
    public @Nullable Object call;

    /** For a plain call whose subject is only its kind, what the log has of it. */
    public @Nullable Object name;

    /** For a request, the part that is running, and since when. */
    public @Nullable Object part;

    public long partBegan;

    public long began;
    public boolean isInFull;

    /** Whether all that it calls is read in full too. */
    public boolean isCaptured;

    public int pauses;
    boolean isReadAtItsEnds;

    /** Woven code cannot see this class, so it clears the first slot of this array instead. */
    private @Nullable Object @Nullable [] ticket;

    boolean hasTicket;

    /** An array of a mark that the code is running, of whoever is to end the frame, and of the frame. */
    @SuppressWarnings("NullAway") // Only woven code clears a slot.
    public final Object[] ticket(Object ender) {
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

    /** Whether the code that it covers is over. */
    public boolean isDead() {
        return left || (hasTicket && ticket != null && ticket[0] == null);
    }

    /** Whether its own thread is past that code, and so past the sections that it left open too. */
    boolean isLeftByItsThread() {
        return isDead();
    }
}
