/** Times the commands that Spring Data Redis sends through Lettuce. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.auto.redis;

import org.jspecify.annotations.NullMarked;
