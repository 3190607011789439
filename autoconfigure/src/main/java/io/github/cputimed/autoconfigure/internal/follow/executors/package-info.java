/** Follows calls into Spring's task executors. Not for users: it may change in any release. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.follow.executors;

import org.jspecify.annotations.NullMarked;
