/** Times a call until its future completes. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.follow.futures;

import org.jspecify.annotations.NullMarked;
