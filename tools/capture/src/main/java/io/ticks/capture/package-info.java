/** Captures and CSV files come in; triggers, coincidences or the same datagrams again go out. */
@NullMarked
package io.ticks.capture;

import org.jspecify.annotations.NullMarked;
