package io.ticks.engine.model;

/** Takes packets to the engine of a slice partition, in the order in which they are sent. */
public interface PacketSink {
  void send(int slicePartition, byte[] packet);
}
