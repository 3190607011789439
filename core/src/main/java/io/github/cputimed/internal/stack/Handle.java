package io.github.cputimed.internal.stack;

/** What the opener of a turn or a section keeps in the stead of its frame, since it may end it twice, late or never. */
public abstract class Handle {
    /** As {@link Frame#left}. */
    public boolean left;

    public final Thread thread = Thread.currentThread();

    /** Whether the code that it covers is over. */
    abstract boolean isDead();

    /** Whether its own thread is past that code, and so past the sections that it left open too. */
    abstract boolean isLeftByItsThread();
}
