/** The application that the request benchmark calls. It has a package of its own, as {@code auto} skips ours. */
@NullMarked
package com.acme.catalogue;

import org.jspecify.annotations.NullMarked;
