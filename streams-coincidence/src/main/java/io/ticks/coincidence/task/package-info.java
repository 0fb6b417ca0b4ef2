/** The one Streams task: the log, pointings and observations come in, and results go out. */
@NullMarked
package io.ticks.coincidence.task;

import org.jspecify.annotations.NullMarked;
