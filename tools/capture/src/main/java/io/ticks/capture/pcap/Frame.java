package io.ticks.capture.pcap;

import java.nio.ByteBuffer;

/**
 * One packet as a capture file holds it.
 *
 * @param timeNanos nanoseconds since 1970, UTC
 * @param bytes big-endian, starting at index 0, and good only until the next frame is read
 */
record Frame(long timeNanos, int linkType, ByteBuffer bytes) {}
