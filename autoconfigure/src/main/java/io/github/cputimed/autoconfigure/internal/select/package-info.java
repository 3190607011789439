/** Decides which methods of which beans are timed, and why others cannot be. Not for users: it may change in any release. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.select;

import org.jspecify.annotations.NullMarked;
