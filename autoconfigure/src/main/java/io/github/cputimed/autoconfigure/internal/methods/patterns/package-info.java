/** Reads the patterns of include, exclude and weave. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.methods.patterns;

import org.jspecify.annotations.NullMarked;
