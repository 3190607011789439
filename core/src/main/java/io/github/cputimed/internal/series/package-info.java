/** Each timer's figures for one set of tags, and where they are passed on to. */
@NullMarked
package io.github.cputimed.internal.series;

import org.jspecify.annotations.NullMarked;
