/** Says which message listeners go unobserved. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.listeners;

import org.jspecify.annotations.NullMarked;
