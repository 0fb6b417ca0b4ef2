package io.ticks.connector.internal.records;

import static java.util.Map.entry;

import io.ticks.intake.model.ArrivalTime;
import io.ticks.intake.model.BoardPosition;
import io.ticks.intake.model.BoardTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.connect.errors.ConnectException;
import org.jspecify.annotations.Nullable;

/** A board's position as a Connect source offset. These keys are a stored format. */
public final class SourceOffsets {
  private static final String SESSION = "session";
  private static final String READOUT = "readout_counter";
  private static final String BUSY = "busy_counter";
  private static final String BUNCH = "bunch_counter";
  private static final String READOUT_SECOND = "readout_tai_seconds";
  private static final String SECONDS = "tai_seconds";
  private static final String NANOSECONDS = "nanoseconds";
  private static final String PPS = "pps_counter";
  private static final String ARRIVAL = "arrival_ms";
  private static final String LOST = "unreported_lost";
  private static final String RECOVERED = "unreported_recovered";
  private static final String LAGGING = "lagging";
  private static final String UNSTAMPED = "unreported_unstamped";

  private static final List<String> KEYS =
      List.of(
          SESSION,
          READOUT,
          BUSY,
          BUNCH,
          READOUT_SECOND,
          SECONDS,
          NANOSECONDS,
          PPS,
          ARRIVAL,
          LOST,
          RECOVERED,
          UNSTAMPED,
          LAGGING);

  private SourceOffsets() {}

  public static Map<String, String> partition(int telescopeId) {
    return Map.of("telescope_id", Integer.toString(telescopeId));
  }

  public static Map<String, Long> offset(long session, @Nullable BoardPosition position) {
    if (position == null) {
      return Map.of(SESSION, session);
    }
    Map<String, Long> offset =
        new HashMap<>(
            Map.ofEntries(
                entry(SESSION, session),
                entry(READOUT, position.readoutCounter()),
                entry(BUSY, position.busyCounter()),
                entry(SECONDS, position.stamp().taiSeconds()),
                entry(NANOSECONDS, position.stamp().nanoseconds()),
                entry(PPS, (long) position.ppsCounter()),
                entry(ARRIVAL, position.stampArrival().millis()),
                entry(LOST, position.unreportedLost()),
                entry(RECOVERED, position.unreportedRecovered()),
                entry(UNSTAMPED, position.unreportedUnstamped()),
                entry(LAGGING, position.lagging() ? 1L : 0L)));
    putIfKnown(offset, BUNCH, position.bunchCounter());
    putIfKnown(offset, READOUT_SECOND, position.readoutSecond());
    return offset;
  }

  private static void putIfKnown(Map<String, Long> offset, String key, long value) {
    if (value != BoardPosition.UNKNOWN) {
      offset.put(key, value);
    }
  }

  /** An offset's values, in the order of {@link #KEYS}. */
  static String text(Map<String, Long> offset) {
    return KEYS.stream()
        .map(key -> String.valueOf(numberIfKnown(offset, key)))
        .collect(Collectors.joining(" "));
  }

  static Map<String, Long> parse(String text) {
    if (!text.matches("(-?\\d{1,18} ){" + (KEYS.size() - 1) + "}\\d")) {
      throw new ConnectException(
          "The source offset '" + text + "' is not " + KEYS.size() + " numbers; delete it.");
    }
    List<String> values = List.of(text.split(" ", -1));
    return KEYS.stream()
        .collect(Collectors.toMap(key -> key, key -> Long.valueOf(values.get(KEYS.indexOf(key)))));
  }

  public static long session(Map<String, ?> offset) {
    return number(offset, SESSION);
  }

  /** The position in an offset, or null if the board had not been heard. */
  public static @Nullable BoardPosition position(Map<String, ?> offset) {
    if (session(offset) == 0 || !offset.containsKey(READOUT)) {
      return null;
    }
    return new BoardPosition(
        number(offset, READOUT),
        number(offset, BUSY),
        numberIfKnown(offset, BUNCH),
        BoardTime.of(number(offset, SECONDS), number(offset, NANOSECONDS)),
        (int) number(offset, PPS),
        new ArrivalTime(number(offset, ARRIVAL)),
        numberIfKnown(offset, READOUT_SECOND),
        number(offset, LOST),
        number(offset, RECOVERED),
        number(offset, UNSTAMPED),
        number(offset, LAGGING) != 0);
  }

  private static long numberIfKnown(Map<String, ?> offset, String key) {
    return offset.containsKey(key) ? number(offset, key) : BoardPosition.UNKNOWN;
  }

  private static long number(Map<String, ?> offset, String key) {
    if (offset.get(key) instanceof Number number) {
      return number.longValue();
    }
    throw new ConnectException(
        "The source offset " + offset + " has no number for '" + key + "'; correct or delete it.");
  }
}
