/** Reads what threads are doing at this moment: their stacks, their locks, and who is busy. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.threads;

import org.jspecify.annotations.NullMarked;
