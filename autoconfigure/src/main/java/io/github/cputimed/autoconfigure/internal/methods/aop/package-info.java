/** Times the calls that pass through a bean's proxy. Not for users: it may change in any release. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.methods.aop;

import org.jspecify.annotations.NullMarked;
