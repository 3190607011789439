/** A small shop that shows what CpuTimed tells apart. */
@NullMarked
package io.github.cputimed.demo;

import org.jspecify.annotations.NullMarked;
