/** A cluster's topics come in; the records of one observation go out. */
@NullMarked
package io.ticks.archive.read;

import org.jspecify.annotations.NullMarked;
