/** The commands that turn a stored observation into files and reports. */
@NullMarked
package io.ticks.cli.internal.archive;

import org.jspecify.annotations.NullMarked;
