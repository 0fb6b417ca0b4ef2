/** A scenario comes in; the datagrams of emulated boards go out, with the truth about them. */
@NullMarked
package io.ticks.simulator;

import org.jspecify.annotations.NullMarked;
