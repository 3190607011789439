/** Carries the current call through Micrometer's context propagation. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.follow.propagation;

import org.jspecify.annotations.NullMarked;
