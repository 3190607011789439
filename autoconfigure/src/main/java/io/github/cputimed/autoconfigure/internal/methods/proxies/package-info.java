/** Judges whether a bean can safely get a proxy. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.methods.proxies;

import org.jspecify.annotations.NullMarked;
