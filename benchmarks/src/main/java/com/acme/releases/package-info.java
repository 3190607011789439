/** An application whose releases differ in a known way. */
@NullMarked
package com.acme.releases;

import org.jspecify.annotations.NullMarked;
