/** Confluent's wire format and registry protocol. Not a supported API. */
@NullMarked
package io.ticks.schemas.internal;

import org.jspecify.annotations.NullMarked;
