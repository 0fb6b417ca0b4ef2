/** The registry client, and Confluent's wire format around Avro binary. Not a supported API. */
@NullMarked
package io.ticks.schemas.internal.registry;

import org.jspecify.annotations.NullMarked;
