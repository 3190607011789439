/** Follows a call that leaves its thread. Not for users: it may change in any release. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.async;

import org.jspecify.annotations.NullMarked;
