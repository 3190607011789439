/** Publishes an engine's figures as Micrometer meters. Not for users: it may change in any release. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.metrics;

import org.jspecify.annotations.NullMarked;
