/** Finds and names the timers that {@code cputimed.auto} creates. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.auto.names;

import org.jspecify.annotations.NullMarked;
