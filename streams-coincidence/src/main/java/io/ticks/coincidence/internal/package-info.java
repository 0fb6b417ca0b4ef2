/** The coincidence engine, which has no Kafka in it. Not a supported API. */
@NullMarked
package io.ticks.coincidence.internal;

import org.jspecify.annotations.NullMarked;
