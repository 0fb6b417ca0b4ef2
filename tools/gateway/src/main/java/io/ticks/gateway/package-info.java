/** Records come in from Kafka, and go out over TCP to software that knows no Kafka. */
@NullMarked
package io.ticks.gateway;

import org.jspecify.annotations.NullMarked;
