/** Facts about the board that several modules share. Not part of the supported API. */
@NullMarked
package io.ticks.protocol.internal;

import org.jspecify.annotations.NullMarked;
