/** Reads packet captures and sends them again. */
@NullMarked
package io.ticks.simulator.internal.capture;

import org.jspecify.annotations.NullMarked;
