/** Times requests to WebFlux. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.auto.web.webflux;

import org.jspecify.annotations.NullMarked;
