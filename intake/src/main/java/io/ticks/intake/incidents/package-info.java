/** Faults come in one by one, and incident records go out at a bounded rate. */
@NullMarked
package io.ticks.intake.incidents;

import org.jspecify.annotations.NullMarked;
