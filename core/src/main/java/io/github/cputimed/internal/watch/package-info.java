/** Looks at open calls from another thread. Not for users: it may change in any release. */
@NullMarked
package io.github.cputimed.internal.watch;

import org.jspecify.annotations.NullMarked;
