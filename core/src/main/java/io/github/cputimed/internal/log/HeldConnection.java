package io.github.cputimed.internal.log;

/** For how many nanoseconds a database connection was held and ran statements, and the wall time at which it was given back. */
public record HeldConnection(long held, long inUse, long until) {}
