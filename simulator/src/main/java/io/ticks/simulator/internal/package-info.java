/** Simulated showers and the boards that stamp them. Not part of the supported API. */
@NullMarked
package io.ticks.simulator.internal;

import org.jspecify.annotations.NullMarked;
