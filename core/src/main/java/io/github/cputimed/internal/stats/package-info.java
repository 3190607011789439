/** Mutable recorders of call statistics, and their snapshots. Not for users: it may change in any release. */
@NullMarked
package io.github.cputimed.internal.stats;

import org.jspecify.annotations.NullMarked;
