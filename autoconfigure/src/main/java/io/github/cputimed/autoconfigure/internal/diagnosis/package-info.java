/** Turns figures and open calls into findings. Each kind is a rule over plain values, which Diagnosis lists. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.diagnosis;

import org.jspecify.annotations.NullMarked;
