/** What runs and watches the app from outside its task: topics, stalls, clocks and metrics. */
@NullMarked
package io.ticks.coincidence.watch;

import org.jspecify.annotations.NullMarked;
