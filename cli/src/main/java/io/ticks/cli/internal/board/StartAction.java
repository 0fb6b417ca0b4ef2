package io.ticks.cli.internal.board;

import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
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

  @Mixin private DestinationOptions destination;

  @Option(names = "--spi", paramLabel = "on|off", description = "Default: on.")
  private String spi = "on";

  @Option(names = "--throttle", paramLabel = "TIME|off", description = "Default: off.")
  private String throttle = "off";

  @Override
  public Integer call() throws IOException, InterruptedException {
    parent
        .control()
        .start(destination.setup(BoardArguments.spi(spi), BoardArguments.throttle(throttle)));
    return 0;
  }
}
