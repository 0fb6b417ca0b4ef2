/** A CSV file of triggers in any order comes in; its rows go out, sorted by their stamps. */
@NullMarked
package io.ticks.capture.csv;

import org.jspecify.annotations.NullMarked;
