package io.github.cputimed.autoconfigure.internal.methods.selection;

/** How plainly the application has asked for a method to be timed, the weakest first. */
public enum SelectedBy {
    /** By {@code cputimed.auto}: nobody expects a proxy. */
    NOT,
    BY_PATTERN,
    BY_ANNOTATION
}
