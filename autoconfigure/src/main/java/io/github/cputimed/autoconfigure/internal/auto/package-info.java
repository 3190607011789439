/** Times what cputimed.auto finds by itself: requests, observations, statements and jobs. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.auto;

import org.jspecify.annotations.NullMarked;
