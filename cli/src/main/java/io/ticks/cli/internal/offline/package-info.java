/** The commands that work on files: decode, replay, coincide and calibrate. */
@NullMarked
package io.ticks.cli.internal.offline;

import org.jspecify.annotations.NullMarked;
