package io.ticks.protocol.internal.swat;

/**
 * What a camera says of itself in its first packet.
 *
 * @param sorted it sends its triggers in the order of their time
 */
public record SwatConnect(
    int channel,
    int telescopeId,
    long obsId,
    boolean sendsTriggers,
    boolean wantsRequests,
    boolean sorted) {}
