/** The one way in for whatever opens and ends calls. Not for users: it may change in any release. */
@NullMarked
package io.github.cputimed.internal.tracking;

import org.jspecify.annotations.NullMarked;
