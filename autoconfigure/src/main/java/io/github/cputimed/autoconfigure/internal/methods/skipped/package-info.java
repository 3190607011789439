/** Explains what was chosen but is not timed. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.methods.skipped;

import org.jspecify.annotations.NullMarked;
