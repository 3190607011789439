/** Learns a request's route, view and body from Spring MVC. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.auto.web.mvc;

import org.jspecify.annotations.NullMarked;
