/** Finds out which optional libraries the application has. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.libraries;

import org.jspecify.annotations.NullMarked;
