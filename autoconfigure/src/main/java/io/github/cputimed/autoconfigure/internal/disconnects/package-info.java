/** Tells a client that has left from a failure. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.disconnects;

import org.jspecify.annotations.NullMarked;
