/** Triggers come in from a consumer group's offsets; CDTS records go out on one connection. */
@NullMarked
package io.ticks.gateway.cdts;

import org.jspecify.annotations.NullMarked;
