/**
 * Takes the records of the observations topic, and says which telescopes, rule and policy hold for
 * a trigger's raw stamp.
 */
@NullMarked
package io.ticks.engine.period;

import org.jspecify.annotations.NullMarked;
