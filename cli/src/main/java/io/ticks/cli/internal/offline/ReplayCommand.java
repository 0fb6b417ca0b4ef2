package io.ticks.cli.internal.offline;

import io.ticks.array.ArrayTable;
import io.ticks.array.InvalidFileException;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.capture.CaptureSource;
import io.ticks.cli.internal.option.ArrayOption;
import io.ticks.errors.FailureException;
import io.ticks.errors.InputException;
import java.io.IOException;
import java.net.BindException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code ticks replay}. */
@Command(
    name = "replay",
    description = {
      "Sends a capture's bunches again, to 127.0.0.1 and never beyond loopback.",
      "Boards with loopback addresses keep them, so 'ticks serve' takes the same array file."
          + " Others are mapped to a port each; --print-array gives the file to serve with."
    })
public final class ReplayCommand implements Callable<Integer> {
  @Parameters(
      arity = "1..*",
      paramLabel = "PCAP",
      description = "A pcap or pcapng capture or its parts, compressed or not.")
  private List<Path> capture;

  @Mixin private ArrayOption array;

  @Option(
      names = "--speed",
      paramLabel = "FACTOR",
      description = "2 is twice as fast as recorded, and max makes no pauses. Default: 1.")
  private String speed = "1";

  @Option(
      names = "--first-port",
      paramLabel = "PORT",
      description =
          "Map every board to 127.0.0.1 and a port of its own, from this one up. Default: 55000,"
              + " and only if some board's address is not a loopback address.")
  private @Nullable Integer firstPort;

  @Option(
      names = "--print-array",
      description = "Send nothing, and print the array file of the boards as they would be sent.")
  private boolean printArray;

  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws InvalidFileException, IOException, InterruptedException {
    double factor = factor();
    ProgressBar progress = new ProgressBar(spec.commandLine().getErr());
    TelescopeArray captured = CaptureSource.boards(array.optional(), capture, progress);
    boolean mapped =
        firstPort != null
            || captured.telescopes().stream().anyMatch(t -> !t.address().isLoopbackAddress());
    TelescopeArray target = mapped ? portEach(captured) : captured;
    if (printArray) {
      spec.commandLine().getOut().print(ArrayTable.formatAll(target));
      return 0;
    }
    if (mapped) {
      progress.say(
          " the boards are mapped to a port each on 127.0.0.1; the receiver needs the array"
              + " file that this command prints with --print-array.");
    }
    try (CaptureSource source = CaptureSource.open(capture, captured, progress)) {
      source.replay(target, factor);
      source.report();
      progress.say("sent " + source.sent() + " datagrams.");
      return source.sent() > 0 ? 0 : 1;
    } catch (BindException e) {
      throw new FailureException(
          e.getMessage() + "; map the boards to 127.0.0.1 with --first-port.", e);
    }
  }

  private double factor() {
    if (speed.equals("max")) {
      return Double.POSITIVE_INFINITY;
    }
    double factor =
        speed.matches("\\d*\\.?\\d+x?") ? Double.parseDouble(speed.replace("x", "")) : 0;
    if (factor == 0) {
      throw new InputException("--speed is '" + speed + "'; give a factor above 0, or max.");
    }
    return factor;
  }

  private TelescopeArray portEach(TelescopeArray captured) throws UnknownHostException {
    int port = firstPort == null ? Telescope.DEFAULT_PORT : firstPort;
    int highest = 65_536 - captured.telescopes().size();
    if (port < 1 || port > highest) {
      throw new InputException("--first-port is " + port + "; it must be 1 to " + highest + ".");
    }
    Inet4Address loopback = (Inet4Address) InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
    List<Telescope> moved = new ArrayList<>();
    for (Telescope telescope : captured.telescopes()) {
      moved.add(telescope.withBoard(loopback, port + moved.size()));
    }
    return new TelescopeArray(moved);
  }
}
