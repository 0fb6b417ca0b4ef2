/** Triggers' stamps come in; each telescope's delay goes out. */
@NullMarked
package io.ticks.calibration;

import org.jspecify.annotations.NullMarked;
