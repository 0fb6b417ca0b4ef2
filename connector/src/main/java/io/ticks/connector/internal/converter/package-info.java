/** Connect's schemas and values to and from Avro's. Not a supported API. */
@NullMarked
package io.ticks.connector.internal.converter;

import org.jspecify.annotations.NullMarked;
