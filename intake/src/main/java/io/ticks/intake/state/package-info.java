/** What is heard of a board comes in, and its state and status records go out. */
@NullMarked
package io.ticks.intake.state;

import org.jspecify.annotations.NullMarked;
