/** Triggers come in; 25 ms slices of all boards go out once nothing more is expected for them. */
@NullMarked
package io.ticks.engine.slice;

import org.jspecify.annotations.NullMarked;
