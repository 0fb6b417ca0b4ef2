/**
 * Simulated or replayed boards come in; a comparison of what they sent with what Kafka holds goes
 * out, with the reports of their observations.
 */
@NullMarked
package io.ticks.demo;

import org.jspecify.annotations.NullMarked;
