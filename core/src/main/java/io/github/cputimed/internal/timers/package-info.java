/** What names a timer, its tags and the outcome of a call. */
@NullMarked
package io.github.cputimed.internal.timers;

import org.jspecify.annotations.NullMarked;
