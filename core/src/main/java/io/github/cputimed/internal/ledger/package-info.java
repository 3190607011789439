/** The accounting that annotations and sections share. Not for users: it may change in any release. */
@NullMarked
package io.github.cputimed.internal.ledger;

import org.jspecify.annotations.NullMarked;
