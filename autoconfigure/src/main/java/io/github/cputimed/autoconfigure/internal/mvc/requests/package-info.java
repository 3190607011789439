/** Learns a request's route, view and body from Spring MVC. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.mvc.requests;

import org.jspecify.annotations.NullMarked;
