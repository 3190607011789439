/** The page's files, and the one reply that it draws. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.endpoint.page;

import org.jspecify.annotations.NullMarked;
