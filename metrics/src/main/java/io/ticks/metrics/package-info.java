/** Gauges go in as JMX beans, and come out on Prometheus's page. */
@NullMarked
package io.ticks.metrics;

import org.jspecify.annotations.NullMarked;
