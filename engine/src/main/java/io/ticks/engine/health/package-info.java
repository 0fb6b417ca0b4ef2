/**
 * Segments come in; what goes out is how far each board has come and whether it can be relied on.
 */
@NullMarked
package io.ticks.engine.health;

import org.jspecify.annotations.NullMarked;
