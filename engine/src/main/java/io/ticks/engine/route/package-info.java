/** Checked records come in; packets go out, each to the engine that owns its time. */
@NullMarked
package io.ticks.engine.route;

import org.jspecify.annotations.NullMarked;
