/** The figures of the last minutes, in slices. */
@NullMarked
package io.github.cputimed.internal.history;

import org.jspecify.annotations.NullMarked;
