package io.github.cputimed.autoconfigure.internal.release;

/** A baseline's file that cannot be used, as it is {@code damaged}, {@code unreadable} or of a {@code later version}. */
public record FileProblem(String file, String problem, String text) {}
