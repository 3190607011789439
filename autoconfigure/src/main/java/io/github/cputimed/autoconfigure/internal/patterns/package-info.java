/** Reads the patterns of include, exclude and weave. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.patterns;

import org.jspecify.annotations.NullMarked;
