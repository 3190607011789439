/** Puts the parts of one application's accounting together. Not for users: it may change in any release. */
@NullMarked
package io.github.cputimed.internal.engine;

import org.jspecify.annotations.NullMarked;
