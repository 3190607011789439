/** Learns a request's route from Jersey. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.jersey;

import org.jspecify.annotations.NullMarked;
