/** Gathers the application's timed methods as its beans are created. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.methods.inventory;

import org.jspecify.annotations.NullMarked;
