/** The Kafka Streams app around the engine. Not a supported API. */
@NullMarked
package io.ticks.coincidence.internal.app;

import org.jspecify.annotations.NullMarked;
