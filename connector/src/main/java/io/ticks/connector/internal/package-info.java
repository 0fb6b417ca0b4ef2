/** The connector's accounting, free of sockets and Kafka. Not a supported API. */
@NullMarked
package io.ticks.connector.internal;

import org.jspecify.annotations.NullMarked;
