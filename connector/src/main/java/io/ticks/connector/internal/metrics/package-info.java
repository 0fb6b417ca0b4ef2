/** The project's JMX beans as Prometheus metrics. Not a supported API. */
@NullMarked
package io.ticks.connector.internal.metrics;

import org.jspecify.annotations.NullMarked;
