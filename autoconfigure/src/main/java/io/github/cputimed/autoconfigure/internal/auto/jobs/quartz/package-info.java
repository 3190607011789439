/** Times Quartz's jobs. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.auto.jobs.quartz;

import org.jspecify.annotations.NullMarked;
