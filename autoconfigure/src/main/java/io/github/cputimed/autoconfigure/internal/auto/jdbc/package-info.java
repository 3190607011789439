/** Wraps data sources, connections and statements, and no result set. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.auto.jdbc;

import org.jspecify.annotations.NullMarked;
