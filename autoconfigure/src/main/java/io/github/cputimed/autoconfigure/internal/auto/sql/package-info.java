/** Reads SQL statements without their values, and gives each its timer. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.auto.sql;

import org.jspecify.annotations.NullMarked;
