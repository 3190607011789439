/** Remembers what each release has cost for each request, and compares two of them. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.release;

import org.jspecify.annotations.NullMarked;
