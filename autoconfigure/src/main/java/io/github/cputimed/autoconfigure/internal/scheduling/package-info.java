/** Times the tasks that are registered with Spring's scheduling by hand. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.scheduling;

import org.jspecify.annotations.NullMarked;
