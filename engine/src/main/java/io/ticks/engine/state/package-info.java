/** How the stages write their parts of a snapshot. */
@NullMarked
package io.ticks.engine.state;

import org.jspecify.annotations.NullMarked;
