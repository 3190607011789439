/** Open calls, which several threads may work for. Not for users: it may change in any release. */
@NullMarked
package io.github.cputimed.internal.calls;

import org.jspecify.annotations.NullMarked;
