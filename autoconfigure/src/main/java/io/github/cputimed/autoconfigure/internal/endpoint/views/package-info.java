/** The figures as JSON, text and CSV. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.endpoint.views;

import org.jspecify.annotations.NullMarked;
