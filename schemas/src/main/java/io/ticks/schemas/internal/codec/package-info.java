/** The records that are too many for Avro's own classes, read and written by hand. */
@NullMarked
package io.ticks.schemas.internal.codec;

import org.jspecify.annotations.NullMarked;
