/** The Kafka Streams app: it feeds the input topics to the engine, and publishes the results. */
@NullMarked
package io.ticks.coincidence;

import org.jspecify.annotations.NullMarked;
