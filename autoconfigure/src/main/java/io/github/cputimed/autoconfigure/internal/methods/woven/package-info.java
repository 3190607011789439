/** Times the methods that the agent has woven. Not for users: it may change in any release. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.methods.woven;

import org.jspecify.annotations.NullMarked;
