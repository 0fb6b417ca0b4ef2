package io.ticks.control;

import io.ticks.protocol.CommandWord;
import io.ticks.protocol.internal.BoardOid;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Draws from a board's SNMP values what they show. */
final class SnmpEvidence {
  private SnmpEvidence() {}

  /** From a reading of everything, before any command. */
  static void ofFirstReading(SnmpReading reading, CheckFindings findings) {
    String missing =
        Arrays.stream(BoardOid.values())
            .filter(oid -> !reading.values().containsKey(oid))
            .map(oid -> oid.name().toLowerCase(Locale.ROOT))
            .collect(Collectors.joining(", "));
    findings.put(
        Assumption.OIDS, missing.isEmpty(), missing.isEmpty() ? "all answer" : "no " + missing);
  }

  /** Whether the settings read back as they were sent. */
  static void ofSettings(SnmpReading reading, List<CommandWord> sent, CheckFindings findings) {
    for (CommandWord word : sent) {
      Long read =
          switch (word.function()) {
            case DESTINATION_MAC -> reading.mac();
            case DESTINATION_IP -> reading.number(BoardOid.DESTINATION_IP);
            case DESTINATION_PORT -> reading.number(BoardOid.DESTINATION_PORT);
            default -> reading.number(BoardOid.THROTTLE);
          };
      if (read != null && read != word.value()) {
        findings.put(
            Assumption.OIDS,
            false,
            "%s was set to 0x%X, and reads 0x%X"
                .formatted(word.function().name().toLowerCase(Locale.ROOT), word.value(), read));
      }
    }
  }

  /** From the status words with SPI off and on, and the reading before any command. */
  static void ofSpi(
      SnmpReading first, @Nullable Long off, @Nullable Long on, CheckFindings findings) {
    if (off == null || on == null) {
      return;
    }
    long flag = (off ^ on) & ~(BoardOid.TIME_VALID_BIT | BoardOid.RUNNING_BIT);
    findings.put(
        Assumption.SPI_FLAG,
        flag == BoardOid.SPI_ON_BIT && (on & flag) != 0,
        "the word is 0x%08X when off, and 0x%08X when on".formatted(off, on));
    Long before = first.number(BoardOid.STATUS);
    // Only a board that nobody has set up since power-up has no destination MAC.
    if (flag != 0 && before != null && Objects.equals(first.mac(), 0L)) {
      findings.put(
          Assumption.SPI_AT_POWER_UP,
          ((before ^ off) & flag) == 0,
          "the word was 0x%08X".formatted(before));
    }
  }

  static void ofUptime(
      @Nullable Long before, @Nullable Long after, long nanos, CheckFindings findings) {
    if (before != null && after != null) {
      double perSecond = (double) (after - before) * 1e9 / (double) nanos;
      findings.put(
          Assumption.UPTIME,
          perSecond > 50 && perSecond < 200,
          String.format(Locale.ROOT, "it rises by %.0f a second", perSecond));
    }
  }
}
