/** Chooses the methods of a class that are to be timed. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.methods.selection;

import org.jspecify.annotations.NullMarked;
