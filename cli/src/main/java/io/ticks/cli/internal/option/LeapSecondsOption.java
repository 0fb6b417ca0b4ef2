package io.ticks.cli.internal.option;

import io.ticks.errors.ErrorText;
import io.ticks.errors.InputException;
import io.ticks.protocol.LeapSeconds;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --leap-seconds FILE}. */
public final class LeapSecondsOption {
  @Option(
      names = "--leap-seconds",
      paramLabel = "FILE",
      description =
          "A leap-seconds.list. Default: the system's or the built-in, whichever is newer.")
  private @Nullable Path file;

  /** The table, after a warning if it has expired. */
  public LeapSeconds table(PrintWriter err) {
    try {
      LeapSeconds table = file == null ? LeapSeconds.system() : LeapSeconds.read(file);
      warnIfExpired(table, err);
      return table;
    } catch (IOException e) {
      throw new InputException("--leap-seconds: " + ErrorText.describe(e), e);
    }
  }

  static void warnIfExpired(LeapSeconds table, PrintWriter err) {
    if (Instant.now().isAfter(table.expiry())) {
      err.println(
          "ticks: warning: the leap-second table expired on "
              + LocalDate.ofInstant(table.expiry(), ZoneOffset.UTC)
              + ", so UTC may be off by whole seconds; update the system's tzdata package.");
    }
  }
}
