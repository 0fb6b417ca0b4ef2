/** What callers give to a simulation, and what they get from it. */
@NullMarked
package io.ticks.simulator.model;

import org.jspecify.annotations.NullMarked;
