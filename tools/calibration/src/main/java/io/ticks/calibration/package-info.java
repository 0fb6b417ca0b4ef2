/** Triggers' stamps come in; each telescope's delay and each pair's jitter go out. */
@NullMarked
package io.ticks.calibration;

import org.jspecify.annotations.NullMarked;
