/** Writes the log of one thread. It knows clocks, and no timer, tree or meter. Not for users: it may change in any release. */
@NullMarked
package io.github.cputimed.internal.writer;

import org.jspecify.annotations.NullMarked;
