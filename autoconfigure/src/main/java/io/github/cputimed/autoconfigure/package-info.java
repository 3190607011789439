/** Wires CpuTimed into a Spring Boot application. */
@NullMarked
package io.github.cputimed.autoconfigure;

import org.jspecify.annotations.NullMarked;
