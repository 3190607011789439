/** What a Prometheus registry needs beyond what any registry does. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.metrics.prometheus;

import org.jspecify.annotations.NullMarked;
