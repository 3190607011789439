/** Times requests to a servlet container. */
@NullMarked
package io.github.cputimed.autoconfigure.internal.auto.web.servlet;

import org.jspecify.annotations.NullMarked;
