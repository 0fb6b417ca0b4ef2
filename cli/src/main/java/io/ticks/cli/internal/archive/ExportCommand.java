package io.ticks.cli.internal.archive;

import io.ticks.cli.internal.Messages;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code ticks export}. */
@Command(
    name = "export",
    description = {
      "Write an observation's events and triggers as ECSV tables, under CTAO's names.",
      "It warns if the observation is unfinished or partly expired, and so do the files."
    },
    footer = "%nExample: ticks export --obs-id 101 --out obs-101")
public final class ExportCommand implements Callable<Integer> {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for events.ecsv and triggers.ecsv, which is created if need be.")
  private Path out;

  @Option(
      names = "--overwrite",
      description = "Replace files there even if they may hold what the new ones lack.")
  private boolean overwrite;

  @Mixin private StoredObservationOptions observation;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws InterruptedException {
    Consumer<String> messages = Messages.of(spec);
    observation
        .read(messages, stored -> stored.export(out, overwrite))
        .warnings()
        .forEach(warning -> messages.accept("warning: " + warning));
    return 0;
  }
}
