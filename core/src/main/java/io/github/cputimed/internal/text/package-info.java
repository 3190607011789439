/** Formats figures and users' text. Not for users: it may change in any release. */
@NullMarked
package io.github.cputimed.internal.text;

import org.jspecify.annotations.NullMarked;
