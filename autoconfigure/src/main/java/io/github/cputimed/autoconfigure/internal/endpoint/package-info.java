/** The actuator endpoint, which takes each request to a view, the page or a report. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.endpoint;

import org.jspecify.annotations.NullMarked;
