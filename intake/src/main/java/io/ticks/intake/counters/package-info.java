/**
 * A decoded datagram comes in, and its place in the board's count since the last reset goes out.
 */
@NullMarked
package io.ticks.intake.counters;

import org.jspecify.annotations.NullMarked;
