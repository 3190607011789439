/** The process as a whole: its pools of threads, its heap and its container's quota. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.process;

import org.jspecify.annotations.NullMarked;
