/** What open calls and busy threads are doing at one moment, and who holds what they wait for. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.process.threads;

import org.jspecify.annotations.NullMarked;
