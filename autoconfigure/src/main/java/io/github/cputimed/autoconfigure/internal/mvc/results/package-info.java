/** Times a call that returns one of Spring MVC's asynchronous results. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.mvc.results;

import org.jspecify.annotations.NullMarked;
