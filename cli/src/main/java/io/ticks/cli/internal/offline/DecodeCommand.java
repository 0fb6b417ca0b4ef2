package io.ticks.cli.internal.offline;

import io.ticks.array.InvalidFileException;
import io.ticks.array.TelescopeArray;
import io.ticks.capture.CaptureSource;
import io.ticks.cli.internal.option.ArrayOption;
import io.ticks.cli.internal.option.FormatOption;
import io.ticks.cli.internal.option.TriggerTypesOption;
import io.ticks.cli.internal.print.RecordPrinter;
import io.ticks.schemas.Trigger;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code ticks decode}. */
@Command(
    name = "decode",
    description = {
      "Prints a capture's triggers, as tail does.",
      "With no array file, a board's telescope id is the last number of its address."
    })
public final class DecodeCommand implements Callable<Integer> {
  @Parameters(
      arity = "1..*",
      paramLabel = "PCAP",
      description =
          "A pcap or pcapng capture or its parts, compressed or not; - is standard input.")
  private List<Path> capture;

  @Mixin private ArrayOption array;
  @Mixin private TriggerTypesOption types;
  @Mixin private FormatOption format;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws InvalidFileException {
    ProgressBar progress = new ProgressBar(spec.commandLine().getErr());
    TelescopeArray boards = CaptureSource.boards(array.optional(), capture, progress);
    try (CaptureSource source = CaptureSource.open(capture, boards, progress)) {
      progress.resultsFollow();
      try (RecordPrinter printer =
          format.printer(Trigger.getClassSchema(), spec.commandLine().getOut())) {
        source.triggerTypes(types.triggerTypes()).decode(printer::print);
      }
      source.report();
    }
    return 0;
  }
}
