/** Times a call that returns one of Spring MVC's asynchronous results. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.follow.mvc;

import org.jspecify.annotations.NullMarked;
