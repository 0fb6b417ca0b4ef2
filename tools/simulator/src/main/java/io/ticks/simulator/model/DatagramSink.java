package io.ticks.simulator.model;

/** Where simulated boards send. Datagrams come in the order of their times. */
@FunctionalInterface
public interface DatagramSink {
  /**
   * Takes one datagram.
   *
   * @param board the sender's index in the array
   * @param taiNanos the true time, whatever the board's clock says
   * @param datagram reused after the call, so copy what you keep
   */
  void send(int board, long taiNanos, byte[] datagram, int length);

  /** Everything up to this time has been sent, so a sink that holds datagrams can pass them on. */
  default void advanceTo(long taiNanos) {}
}
