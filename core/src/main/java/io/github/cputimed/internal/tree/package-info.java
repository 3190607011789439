/** The call tree. */
@NullMarked
package io.github.cputimed.internal.tree;

import org.jspecify.annotations.NullMarked;
