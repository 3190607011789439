/** Turns Micrometer's observations into calls. Not for users: it may change in any release. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.auto.observations;

import org.jspecify.annotations.NullMarked;
