/** What the writer and the replay share: the log of a thread, and the pace of calls. Not for users: it may change in any release. */
@NullMarked
package io.github.cputimed.internal.log;

import org.jspecify.annotations.NullMarked;
