package io.ticks.cli.internal.stack;

import io.ticks.archive.ArchiveState;
import io.ticks.archive.Archiver;
import io.ticks.archive.model.ArchiveJob;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.cli.internal.Messages;
import io.ticks.cli.internal.StopSignal;
import io.ticks.cli.internal.option.ArrayOption;
import io.ticks.cli.internal.option.TargetOptions;
import io.ticks.stack.LocalStack;
import io.ticks.stack.Ports;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code ticks serve}. */
@Command(
    name = "serve",
    description = {
      "Run the local stack for real boards: Kafka, registry, Connect, the app and the archive.",
      "It hears the boards at once, prints a line with 'ready' when all runs, and stops cleanly on Ctrl-C or"
          + " SIGTERM. All but the boards' UDP ports are on loopback."
    },
    footer = "%nExample: ticks serve --array array.csv --data-dir night-1 --batches")
public final class ServeCommand implements Callable<Integer> {
  private static final Duration CHECK_EVERY = Duration.ofSeconds(1);
  private static final Duration ARCHIVE_PATIENCE = Duration.ofSeconds(20);
  private static final int AMPLE_SOCKET_BUFFER_BYTES = 4 << 20;

  @Mixin private ArrayOption arrayOption;
  @Mixin private StackOptions options;

  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws IOException, InterruptedException {
    TelescopeArray array = arrayOption.required();
    TargetOptions.locateNow(options.app().rule(array).pointing(), Messages.of(spec));
    options.keepData();
    PrintWriter err = spec.commandLine().getErr();
    try (StopSignal stop = StopSignal.listen();
        LocalStack stack = LocalStack.start(options, array, err::println);
        Archiver archiver = archive(stack, array)) {
      warnOfSmallSocketBuffers(err);
      spec.commandLine().getOut().println(ready(array.telescopes()));
      while (!stop.await(CHECK_EVERY)) {
        stack.requireRunning();
      }
      err.println("Stopping.");
      archiver.finish(ARCHIVE_PATIENCE);
      stack.succeeded();
    }
    return 0;
  }

  private Archiver archive(LocalStack stack, TelescopeArray array) {
    Path folder = stack.directory().resolve(ArchiveState.FOLDER);
    spec.commandLine().getErr().println("  Archive    " + folder);
    return Archiver.start(
        ArchiveJob.of(
            stack.cluster(), folder, array, options.app().rule(array), options.app().policy()),
        true,
        Messages.of(spec));
  }

  // The connector says so too, but only in the log.
  private static void warnOfSmallSocketBuffers(PrintWriter err) throws IOException {
    int granted = Ports.grantedReceiveBuffer(AMPLE_SOCKET_BUFFER_BYTES);
    if (granted < AMPLE_SOCKET_BUFFER_BYTES) {
      err.println(
          "ticks: the kernel allows UDP buffers of only %s KiB, so high rates will lose triggers; on Linux, run: sudo sysctl -w net.core.rmem_max=16777216"
              .formatted(granted >> 10));
    }
  }

  private static String ready(List<Telescope> telescopes) {
    var ports = telescopes.stream().mapToInt(Telescope::port).distinct().summaryStatistics();
    return "ready: listening for "
        + telescopes.size()
        + (telescopes.size() == 1 ? " board on " : " boards on ")
        + (ports.getCount() == 1
            ? "UDP port " + ports.getMin()
            : ports.getCount() + " UDP ports from " + ports.getMin() + " to " + ports.getMax());
  }
}
