/** Reads what a bean is: its class, its methods and their bytecode. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.methods.beans;

import org.jspecify.annotations.NullMarked;
