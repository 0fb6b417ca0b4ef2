/** The ticks command. */
@NullMarked
package io.ticks.cli;

import org.jspecify.annotations.NullMarked;
