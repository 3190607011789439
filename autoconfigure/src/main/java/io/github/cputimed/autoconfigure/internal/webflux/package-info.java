/** Times requests to WebFlux. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.webflux;

import org.jspecify.annotations.NullMarked;
