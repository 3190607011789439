/** The page as one file, and the files that incidents save. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.endpoint.reports;

import org.jspecify.annotations.NullMarked;
