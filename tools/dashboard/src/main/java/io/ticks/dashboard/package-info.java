/** Status, summaries and incidents come in from Kafka; the operator's page and its JSON go out. */
@NullMarked
package io.ticks.dashboard;

import org.jspecify.annotations.NullMarked;
