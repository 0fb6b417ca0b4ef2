/**
 * SWAT's camera protocol, as its server speaks it: a camera's bytes come in, and request packets go
 * out. Not part of the supported API.
 */
@NullMarked
package io.ticks.protocol.internal.swat;

import org.jspecify.annotations.NullMarked;
