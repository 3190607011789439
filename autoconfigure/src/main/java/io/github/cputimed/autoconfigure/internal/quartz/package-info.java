/** Times Quartz's jobs. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.quartz;

import org.jspecify.annotations.NullMarked;
