/** Times the subscriptions to Reactor's publishers. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.follow.reactor;

import org.jspecify.annotations.NullMarked;
