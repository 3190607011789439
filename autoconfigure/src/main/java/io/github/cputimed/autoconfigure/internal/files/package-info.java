/** What reports and baselines have in common on the disk. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.files;

import org.jspecify.annotations.NullMarked;
