/** Times the tasks that Spring does not observe, and says which listeners go unobserved. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.auto.jobs;

import org.jspecify.annotations.NullMarked;
