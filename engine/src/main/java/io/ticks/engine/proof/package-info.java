/**
 * Searched slices come in; what goes out is whether showers confirm every telescope's timing around
 * a slice, and if not, what is wrong.
 */
@NullMarked
package io.ticks.engine.proof;

import org.jspecify.annotations.NullMarked;
