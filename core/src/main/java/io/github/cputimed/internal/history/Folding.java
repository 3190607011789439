package io.github.cputimed.internal.history;

/** What becomes of a cheap tally where the history has no room for it. */
public enum Folding {
    /** Its self figures go into one sum with those of the others. */
    SUMMED,
    /** It is left out, as another tally has the same calls. */
    DROPPED,
    NEVER
}
