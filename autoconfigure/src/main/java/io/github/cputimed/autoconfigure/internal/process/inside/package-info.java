/** Samples the stacks below one timer, on request. Not for users: it may change in any release. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.process.inside;

import org.jspecify.annotations.NullMarked;
