/** The actuator endpoint and its views. Not for users: it may change in any release. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.endpoint;

import org.jspecify.annotations.NullMarked;
