/** Forwards triggers from Kafka to software that was written for the CDTS bridge. */
@NullMarked
package io.ticks.cli.internal.bridge;

import org.jspecify.annotations.NullMarked;
