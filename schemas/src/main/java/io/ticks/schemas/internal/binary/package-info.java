/** Avro's binary form, in which the engine's state is written too. Not a supported API. */
@NullMarked
package io.ticks.schemas.internal.binary;

import org.jspecify.annotations.NullMarked;
