/** Brings the meters up to date before a scrape. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.metrics.prometheus;

import org.jspecify.annotations.NullMarked;
