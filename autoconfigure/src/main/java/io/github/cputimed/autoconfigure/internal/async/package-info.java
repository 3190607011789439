/** Chooses how to follow a method that outlives its return. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.async;

import org.jspecify.annotations.NullMarked;
