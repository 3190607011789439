/** The annotations, and stopwatches for plain Java in the tradition of Boost.Timer. */
@NullMarked
package io.github.cputimed;

import org.jspecify.annotations.NullMarked;
