/** An application in which any trouble can be asked for. */
@NullMarked
package com.acme.troubles;

import org.jspecify.annotations.NullMarked;
