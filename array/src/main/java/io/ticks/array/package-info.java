/** The array file, geometry and delays. */
@NullMarked
package io.ticks.array;

import org.jspecify.annotations.NullMarked;
