/** Learns a request's route from Jersey. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.auto.web.jersey;

import org.jspecify.annotations.NullMarked;
