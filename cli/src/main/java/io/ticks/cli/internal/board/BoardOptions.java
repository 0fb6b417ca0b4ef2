package io.ticks.cli.internal.board;

import static picocli.CommandLine.ScopeType.INHERIT;

import io.ticks.array.ArrayFile;
import io.ticks.array.InvalidFileException;
import io.ticks.array.Telescope;
import io.ticks.control.Addresses;
import io.ticks.control.BoardEndpoint;
import io.ticks.control.ControlSettings;
import io.ticks.errors.InputException;
import io.ticks.protocol.internal.BoardOid;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Which boards to talk to, and how patiently. The options may come before or after the action. */
final class BoardOptions {
  private static final int MAX_RETRIES = 20;
  private static final Duration MAX_TIMEOUT = Duration.ofMinutes(1);

  @Parameters(arity = "0..1", paramLabel = "ADDRESS", description = "One board's address or name.")
  private @Nullable String address;

  @Option(
      names = "--array",
      paramLabel = "FILE",
      scope = INHERIT,
      description = "Every board of this array file, in place of ADDRESS.")
  private @Nullable Path array;

  @Option(
      names = "--only",
      paramLabel = "ID",
      split = ",",
      scope = INHERIT,
      description = "Only these telescopes of the array file.")
  private List<Integer> only = new ArrayList<>();

  @Option(
      names = "--port",
      paramLabel = "PORT",
      scope = INHERIT,
      description = "The command port. Default: the array file's command_port, or 55010.")
  private @Nullable Integer commandPort;

  @Option(
      names = "--snmp-port",
      paramLabel = "PORT",
      scope = INHERIT,
      description = "The SNMP port. Default: the array file's snmp_port, or 161.")
  private @Nullable Integer snmpPort;

  @Option(
      names = "--community",
      paramLabel = "NAME",
      scope = INHERIT,
      description = "The SNMP community. Default: public.")
  private String community = BoardOid.COMMUNITY;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      scope = INHERIT,
      description = "How long to wait for each answer. Default: 2s.")
  private Duration timeout = Duration.ofSeconds(2);

  @Option(
      names = "--retries",
      paramLabel = "N",
      scope = INHERIT,
      description = "How often to ask again, where that is safe. Default: 2.")
  private int retries = 2;

  @Option(
      names = "--dry-run",
      scope = INHERIT,
      description = "Print the command words, and send nothing.")
  private boolean dryRun;

  boolean isArray() {
    return array != null;
  }

  void refuseDryRun(String what) {
    if (dryRun) {
      throw new InputException("--dry-run cannot go with " + what + ", which needs answers.");
    }
  }

  ControlSettings settings() {
    if (timeout.toMillis() < 1 || timeout.compareTo(MAX_TIMEOUT) > 0) {
      throw new InputException("--timeout must be between 1ms and 60s.");
    }
    if (retries < 0 || retries > MAX_RETRIES) {
      throw new InputException("--retries must be between 0 and " + MAX_RETRIES + ".");
    }
    return new ControlSettings(community, timeout, retries, dryRun);
  }

  List<BoardEndpoint> targets(PrintWriter err) {
    if (address != null && array == null && only.isEmpty()) {
      Telescope alone = Telescope.of(1, Addresses.host(address), Telescope.DEFAULT_PORT);
      return List.of(target(null, alone));
    }
    if (address != null || array == null) {
      throw new InputException(
          "give either one board's ADDRESS before the action, or --array FILE [--only ID].");
    }
    List<Telescope> telescopes;
    try {
      telescopes =
          ArrayFile.read(array, text -> err.println("ticks: warning: " + text)).telescopes();
    } catch (InvalidFileException e) {
      throw new InputException(e);
    }
    for (int id : only) {
      if (telescopes.stream().noneMatch(telescope -> telescope.id() == id)) {
        throw new InputException("--only: " + array + " has no telescope " + id + ".");
      }
    }
    return telescopes.stream()
        .filter(telescope -> only.isEmpty() || only.contains(telescope.id()))
        .map(telescope -> target(telescope.id(), telescope))
        .toList();
  }

  private BoardEndpoint target(@Nullable Integer id, Telescope telescope) {
    return new BoardEndpoint(
        id,
        telescope.address(),
        telescope.port(),
        commandPort == null ? telescope.commandPort() : Addresses.port("--port", commandPort),
        snmpPort == null ? telescope.snmpPort() : Addresses.port("--snmp-port", snmpPort));
  }
}
