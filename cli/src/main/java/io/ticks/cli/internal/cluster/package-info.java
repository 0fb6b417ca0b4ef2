/** Commands that work against any Kafka cluster. */
@NullMarked
package io.ticks.cli.internal.cluster;

import org.jspecify.annotations.NullMarked;
