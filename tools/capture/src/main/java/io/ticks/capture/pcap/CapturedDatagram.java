package io.ticks.capture.pcap;

import java.net.Inet4Address;

/**
 * A UDP datagram from a capture.
 *
 * @param timeNanos when it was captured: nanoseconds since 1970, UTC
 * @param source the address that it came from
 * @param port the port that it went to
 */
public record CapturedDatagram(long timeNanos, Inet4Address source, int port, byte[] payload) {}
