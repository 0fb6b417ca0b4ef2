package io.ticks.cli.internal.board;

import io.ticks.control.Addresses;
import io.ticks.control.BoardRequest;
import io.ticks.control.BoardSetup;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where boards are told to send. */
final class DestinationOptions {
  @Option(
      names = "--to",
      paramLabel = "IP",
      description =
          "Where bunches go. Default: the board's default destination, or 127.0.0.1 on loopback.")
  private @Nullable String destination;

  @Option(
      names = "--to-port",
      paramLabel = "PORT",
      description = "The port that they go to. Default: the array file's port, or 55000.")
  private @Nullable Integer port;

  @Option(
      names = "--mac",
      paramLabel = "MAC",
      description = "The MAC address that they go to. Default: that of this machine's interface.")
  private @Nullable String mac;

  BoardSetup setup(BoardRequest spi, BoardRequest throttle) {
    return new BoardSetup(
        destination == null ? null : Addresses.host(destination),
        port == null ? null : (Integer) Addresses.port("the destination port", port),
        mac == null ? null : (Long) Addresses.mac(mac),
        spi,
        throttle);
  }
}
