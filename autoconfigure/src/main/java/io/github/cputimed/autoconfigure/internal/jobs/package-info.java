/** Times jobs that are neither observed nor beans, and says which listeners go unseen. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.jobs;

import org.jspecify.annotations.NullMarked;
