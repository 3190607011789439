/** What single calls did: the slow ones, and the statements that they repeat. */
@NullMarked
package io.github.cputimed.internal.slow;

import org.jspecify.annotations.NullMarked;
