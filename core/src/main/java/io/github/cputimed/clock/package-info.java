/** The clocks that every timer reads, and a manual one for tests. */
@NullMarked
package io.github.cputimed.clock;

import org.jspecify.annotations.NullMarked;
