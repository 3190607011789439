/** Follows a call that outlives its method, or that other threads work for. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.follow;

import org.jspecify.annotations.NullMarked;
