/** The caps on whatever an application could grow without end. */
@NullMarked
package io.github.cputimed.internal.limits;

import org.jspecify.annotations.NullMarked;
