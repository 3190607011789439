/** Times Kotlin's suspend functions. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.kotlin;

import org.jspecify.annotations.NullMarked;
