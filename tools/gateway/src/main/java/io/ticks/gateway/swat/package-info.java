/**
 * Telescopes' histories and cameras' bytes come in, and SWAT's requests go out. There is no Kafka,
 * socket or clock here: connections are byte channels, and each call is given the time.
 */
@NullMarked
package io.ticks.gateway.swat;

import org.jspecify.annotations.NullMarked;
