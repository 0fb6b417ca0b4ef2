/** Rows come in, in any order and number; they go out sorted. */
@NullMarked
package io.ticks.sorting;

import org.jspecify.annotations.NullMarked;
