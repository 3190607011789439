/** Chooses the methods to time, and times them through a proxy or the agent. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.methods;

import org.jspecify.annotations.NullMarked;
