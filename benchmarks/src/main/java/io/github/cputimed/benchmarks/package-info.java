/** Measures CpuTimed's cost and accuracy beside its peers. */
@NullMarked
package io.github.cputimed.benchmarks;

import org.jspecify.annotations.NullMarked;
