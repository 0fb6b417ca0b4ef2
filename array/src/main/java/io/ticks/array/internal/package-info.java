/** Reads files as people save them. Not a supported API. */
@NullMarked
package io.ticks.array.internal;

import org.jspecify.annotations.NullMarked;
