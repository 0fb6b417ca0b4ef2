package io.ticks.cli.internal.board;

import io.ticks.control.Addresses;
import io.ticks.control.BoardControl;
import io.ticks.control.BoardEndpoint;
import io.ticks.control.BoardRequest;
import io.ticks.control.ControlSettings;
import io.ticks.errors.InputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code ticks board}, and its actions that send one word. */
@Command(
    name = "board",
    customSynopsis = "ticks board (ADDRESS | --array FILE) [OPTIONS] ACTION",
    description = "Start, set up and read boards.",
    commandListHeading = "%nActions:%n",
    footer = {
      "%nExamples:",
      "  ticks board --array array.csv start",
      "  ticks board --array array.csv status --watch",
      "  ticks board --array array.csv --only 3 throttle 200us"
    },
    subcommands = {StartAction.class, StatusAction.class, TriggerAction.class, CheckAction.class})
public final class BoardCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private BoardOptions options;

  @Override
  public Integer call() {
    throw new InputException(
        "'board' needs an action: " + String.join(", ", spec.subcommands().keySet()) + ".");
  }

  @Command(name = "get-ready", description = "Start running, all boards on the same PPS.")
  void getReady() throws IOException, InterruptedException {
    control().getReady();
  }

  @Command(name = "reset", description = "Stop, return to standby and zero the counters.")
  void reset() throws IOException, InterruptedException {
    control().reset();
  }

  @Command(name = "set-mac", description = "Set the MAC address that bunches go to.")
  void setMac(@Parameters(paramLabel = "MAC", description = "As in 68:05:ca:3a:8f:28.") String mac)
      throws IOException, InterruptedException {
    control().change(BoardRequest.mac(Addresses.mac(mac)));
  }

  @Command(name = "set-ip", description = "Set the IP address that bunches go to.")
  void setIp(@Parameters(paramLabel = "IP", description = "An IPv4 address.") String ip)
      throws IOException, InterruptedException {
    control().change(BoardRequest.ip(Addresses.ip(ip)));
  }

  @Command(name = "set-port", description = "Set the UDP port that bunches go to.")
  void setPort(@Parameters(paramLabel = "N", description = "1 to 65535.") int port)
      throws IOException, InterruptedException {
    control().change(BoardRequest.port(port));
  }

  @Command(name = "throttle", description = "Keep a bunch from filling faster than a given time.")
  void throttle(
      @Parameters(paramLabel = "TIME|off", description = "16ns to 1048.56us, in steps of 16 ns.")
          String time)
      throws IOException, InterruptedException {
    control().change(BoardArguments.throttle(time));
  }

  @Command(name = "spi", description = "Take the trigger type from the camera over SPI, or not.")
  void spi(@Parameters(paramLabel = "on|off", description = "Off gives SPI words of 0.") String on)
      throws IOException, InterruptedException {
    control().change(BoardArguments.spi(on));
  }

  @Command(
      name = "default-destination",
      description = "Print where a board sends after power-up. Sends nothing.")
  void defaultDestination() {
    for (BoardEndpoint board : options.targets(err())) {
      String destination = Addresses.defaultDestination(board.address()).getHostAddress();
      out().println(options.isArray() ? destination + "  " + board : destination);
    }
  }

  BoardOptions options() {
    return options;
  }

  BoardControl control() {
    return control(options.targets(err()));
  }

  BoardControl control(List<BoardEndpoint> boards) {
    ControlSettings settings = options.settings();
    return new BoardControl(
        boards, settings, out()::println, warning -> err().println("ticks: warning: " + warning));
  }

  PrintWriter out() {
    return spec.commandLine().getOut();
  }

  PrintWriter err() {
    return spec.commandLine().getErr();
  }
}
