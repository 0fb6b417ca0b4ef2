/** The segments of all sessions come in; each board's go out once, and in arrival order. */
@NullMarked
package io.ticks.engine.merge;

import org.jspecify.annotations.NullMarked;
