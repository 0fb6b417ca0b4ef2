/** Each board's triggers and progress come in any order; whole segments go out in arrival order. */
@NullMarked
package io.ticks.engine.merge;

import org.jspecify.annotations.NullMarked;
