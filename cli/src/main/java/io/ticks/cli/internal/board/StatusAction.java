package io.ticks.cli.internal.board;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ticks.cli.internal.FailureException;
import io.ticks.cli.internal.InputException;
import io.ticks.cli.internal.StopSignal;
import io.ticks.protocol.LeapSeconds;
import io.ticks.protocol.internal.BoardOid;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Map;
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
    BoardOptions options = parent.options();
    List<Target> boards = options.targets(parent.err());
    Conversation.requireOwnPorts(boards, "snmp_port", Target::snmpPort);
    if (options.dryRun()) {
      for (BoardOid oid : BoardOid.values()) {
        parent.out().println(oid.dotted());
      }
      return 0;
    }
    LeapSeconds table = leapSeconds.table(parent.err());
    List<Target> silent;
    try (SnmpLink snmp = new SnmpLink(options.community(), options.timeout(), options.retries());
        StopSignal stop = StopSignal.listen()) {
      silent = show(snmp, boards, table);
      for (long shown = 1; watch != null && shown < count && !stop.await(watch); shown++) {
        if (!json && format == Format.TABLE) {
          parent.out().println();
        }
        silent = show(snmp, boards, table);
      }
    }
    if (!silent.isEmpty()) {
      throw new FailureException(
          "no SNMP answer from "
              + Target.names(silent)
              + "; check power, link, address, --snmp-port and --community.");
    }
    return 0;
  }

  /** Returns the boards that did not answer. */
  private List<Target> show(SnmpLink snmp, List<Target> boards, LeapSeconds table) {
    Map<Target, Reading> readings = snmp.read(boards, BoardOid.values());
    List<ObjectNode> rows =
        boards.stream().map(board -> StatusFields.of(board, readings.get(board), table)).toList();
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
    return boards.stream().filter(board -> !readings.containsKey(board)).toList();
  }
}
