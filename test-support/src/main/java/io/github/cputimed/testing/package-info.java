/** What the tests of several modules share. */
@NullMarked
package io.github.cputimed.testing;

import org.jspecify.annotations.NullMarked;
