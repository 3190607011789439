/** Times Kotlin's suspend functions. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.follow.kotlin;

import org.jspecify.annotations.NullMarked;
