package io.ticks.cli.internal.board;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ticks.cli.internal.StopSignal;
import io.ticks.cli.internal.option.LeapSecondsOption;
import io.ticks.control.ControlSettings;
import io.ticks.control.StatusReader;
import io.ticks.errors.InputException;
import io.ticks.protocol.LeapSeconds;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** {@code ticks board status}. */
@Command(name = "status", description = "Read every value that boards serve over SNMP.")
final class StatusAction implements Callable<Integer> {
  private static final Duration MIN_INTERVAL = Duration.ofMillis(100);

  enum Format {
    TABLE,
    JSON,
    JSONL
  }

  @ParentCommand private BoardCommand parent;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table, json (a list with --array) or jsonl (a line a board). Default: table.")
  private Format format = Format.TABLE;

  @Option(names = "--json", description = "The same as --format json.")
  private boolean json;

  @Option(
      names = "--watch",
      paramLabel = "INTERVAL",
      arity = "0..1",
      fallbackValue = "1s",
      description = "Read again and again, until Ctrl-C. Default interval: 1s.")
  private @Nullable Duration watch;

  @Option(names = "--count", paramLabel = "N", description = "End --watch after N readings.")
  private long count = Long.MAX_VALUE;

  @Mixin private LeapSecondsOption leapSeconds;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (count < 1 || (watch != null && watch.compareTo(MIN_INTERVAL) < 0)) {
      throw new InputException("--watch must be 100ms or more, and --count 1 or more.");
    }
    ControlSettings settings = parent.options().settings();
    try (StatusReader reader = new StatusReader(parent.options().targets(parent.err()), settings)) {
      if (settings.dryRun()) {
        reader.oids().forEach(parent.out()::println);
      } else {
        watch(reader, leapSeconds.table(parent.err()));
        reader.requireAnswers();
      }
    }
    return 0;
  }

  private void watch(StatusReader reader, LeapSeconds table) throws InterruptedException {
    try (StopSignal stop = StopSignal.listen()) {
      print(reader.read(table));
      for (long shown = 1; watch != null && shown < count && !stop.await(watch); shown++) {
        if (!json && format == Format.TABLE) {
          parent.out().println();
        }
        print(reader.read(table));
      }
    }
  }

  private void print(List<ObjectNode> rows) {
    PrintWriter out = parent.out();
    switch (json ? Format.JSON : format) {
      case TABLE -> out.print(StatusTable.of(rows));
      case JSONL -> rows.forEach(out::println);
      case JSON ->
          out.println(
              parent.options().isArray()
                  ? JsonNodeFactory.instance.arrayNode().addAll(rows)
                  : rows.get(0));
    }
    out.flush();
  }
}
