/** Named sections of code that add up across calls and threads. */
@NullMarked
package io.github.cputimed.profile;

import org.jspecify.annotations.NullMarked;
