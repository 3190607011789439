/** Quick measurements for a test or a {@code main} method: repeated runs, growth, progress and memory. */
@NullMarked
package io.github.cputimed.bench;

import org.jspecify.annotations.NullMarked;
