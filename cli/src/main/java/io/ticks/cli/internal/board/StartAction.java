package io.ticks.cli.internal.board;

import io.ticks.control.Addresses;
import io.ticks.control.BoardSetup;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** {@code ticks board start}. */
@Command(
    name = "start",
    description = {
      "Reset, set up and start boards, all on the same PPS.",
      "Sends reset, set-mac, set-ip, set-port, spi, throttle and get-ready."
    })
final class StartAction implements Callable<Integer> {
  @ParentCommand private BoardCommand parent;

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

  @Option(names = "--spi", paramLabel = "on|off", description = "Default: on.")
  private String spi = "on";

  @Option(names = "--throttle", paramLabel = "TIME|off", description = "Default: off.")
  private String throttle = "off";

  @Override
  public Integer call() throws IOException, InterruptedException {
    parent
        .control()
        .start(
            new BoardSetup(
                destination == null ? null : Addresses.host(destination),
                port,
                mac == null ? null : (Long) Addresses.mac(mac),
                BoardArguments.spi(spi),
                BoardArguments.throttle(throttle)));
    return 0;
  }
}
