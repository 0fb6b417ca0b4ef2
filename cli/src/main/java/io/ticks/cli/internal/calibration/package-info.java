/** Measures telescopes' delays from the times of their triggers. */
@NullMarked
package io.ticks.cli.internal.calibration;

import org.jspecify.annotations.NullMarked;
