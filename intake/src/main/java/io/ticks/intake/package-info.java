/**
 * Datagrams come in; ordered triggers, progress, status and incidents go out.
 *
 * <p>Two kinds of time meet here, {@link io.ticks.intake.model.BoardTime} and {@link
 * io.ticks.intake.model.ArrivalTime}. Code that runs for each datagram or trigger holds them as
 * bare numbers: board time is always in nanoseconds or seconds and is called a stamp or a second,
 * and every value in milliseconds is an arrival time or a span of it. Wall time is never read.
 */
@NullMarked
package io.ticks.intake;

import org.jspecify.annotations.NullMarked;
