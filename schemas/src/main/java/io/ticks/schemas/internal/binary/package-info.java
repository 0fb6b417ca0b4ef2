/**
 * Avro's binary form, in which the engine's packets and state are written too. Not a supported API.
 */
@NullMarked
package io.ticks.schemas.internal.binary;

import org.jspecify.annotations.NullMarked;
