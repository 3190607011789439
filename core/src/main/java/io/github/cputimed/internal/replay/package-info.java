/** Turns a log into finished calls. It reads no clock. Not for users: it may change in any release. */
@NullMarked
package io.github.cputimed.internal.replay;

import org.jspecify.annotations.NullMarked;
