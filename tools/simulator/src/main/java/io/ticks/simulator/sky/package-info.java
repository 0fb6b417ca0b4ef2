/** A scenario comes in; the times at which showers and noise trigger each camera go out. */
@NullMarked
package io.ticks.simulator.sky;

import org.jspecify.annotations.NullMarked;
