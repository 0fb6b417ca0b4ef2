/** A slice comes in; its coincidences go out, with counts for the summaries. */
@NullMarked
package io.ticks.engine.search;

import org.jspecify.annotations.NullMarked;
