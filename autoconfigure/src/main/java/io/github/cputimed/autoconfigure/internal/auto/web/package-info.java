/** What requests have in common on every web stack: their call, their route and their parts. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.auto.web;

import org.jspecify.annotations.NullMarked;
