package io.ticks.dashboard;

import io.ticks.array.TelescopeArray;
import io.ticks.schemas.CameraStatus;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The cameras' connections to the SWAT gateway. There are none where no gateway runs. */
final class CameraRows {
  private static final long STALE_MILLIS = 5000;
  private static final long FORGET_MILLIS = 300_000;

  /** A verdict that waits for proof in vain takes about 3 s. */
  private static final long BEHIND_MILLIS = 5000;

  private static final int MOST_NAMES = 3;

  /**
   * One camera.
   *
   * @param message the gateway's latest log line about it
   */
  record Row(
      int telescopeId,
      String name,
      String label,
      Level level,
      String message,
      @Nullable String address,
      @Nullable Long obsId,
      @Nullable Boolean sendsTriggers,
      @Nullable Long lagMs,
      long positiveRequests,
      long unjudgedRequests) {}

  private enum Link {
    CONNECTED("connected", Level.OK),
    NOT_YET("not yet connected", Level.UNKNOWN),
    UNREPORTED("no report from the gateway", Level.WARNING),
    DISCONNECTED("disconnected", Level.WARNING),
    MUST_RECONNECT("must reconnect, as its observation has ended", Level.WARNING),
    BEHIND("behind", Level.WARNING),
    PAUSED("no negative requests for now", Level.WARNING);

    final String label;
    final Level level;

    Link(String label, Level level) {
      this.label = label;
      this.level = level;
    }
  }

  private record Seen(CameraStatus status, long millis) {}

  private final Map<Integer, Seen> latest = new TreeMap<>();

  void accept(CameraStatus status, long seenMillis) {
    int id = status.getTelescopeId();
    if (status.getGatewayStopped()) {
      latest.remove(id);
    } else if (latest.size() < TelescopeArray.MAX_TELESCOPES || latest.containsKey(id)) {
      latest.put(id, new Seen(status, seenMillis));
    }
  }

  /** The rows by telescope id. Those that need attention are also put into the health line. */
  List<Row> rows(long nowMillis, IntFunction<String> titles, HealthLine line) {
    latest.values().removeIf(seen -> nowMillis - seen.millis() > FORGET_MILLIS);
    List<Row> rows =
        latest.values().stream().map(seen -> row(seen, link(seen, nowMillis), titles)).toList();
    rows.stream()
        .filter(row -> row.level() == Level.WARNING)
        .collect(
            Collectors.groupingBy(
                Row::label, TreeMap::new, Collectors.mapping(Row::name, Collectors.toList())))
        .forEach(
            (label, names) -> line.problem(Level.WARNING, subject(names) + ": " + label + "."));
    return rows;
  }

  private static String subject(List<String> names) {
    return names.size() > MOST_NAMES
        ? names.size() + " cameras"
        : (names.size() == 1 ? "The camera of " : "The cameras of ") + String.join(", ", names);
  }

  private static Link link(Seen seen, long nowMillis) {
    CameraStatus status = seen.status();
    if (nowMillis - seen.millis() > STALE_MILLIS) {
      return Link.UNREPORTED;
    } else if (!status.getConnected()) {
      return status.getOwedSinceMs() == 0 ? Link.NOT_YET : Link.DISCONNECTED;
    } else if (status.getMustReconnect()) {
      return Link.MUST_RECONNECT;
    } else if (status.getLagMs() > BEHIND_MILLIS) {
      return Link.BEHIND;
    }
    return status.getNegativesPausedMs() > 0 ? Link.PAUSED : Link.CONNECTED;
  }

  private static Row row(Seen seen, Link link, IntFunction<String> titles) {
    CameraStatus status = seen.status();
    boolean open = link != Link.UNREPORTED && status.getConnected();
    return new Row(
        status.getTelescopeId(),
        titles.apply(status.getTelescopeId()),
        link.label,
        link.level,
        link == Link.UNREPORTED ? "" : status.getMessage().toString(),
        open ? status.getAddress().toString() : null,
        open ? status.getObsId() : null,
        open ? status.getSendsTriggers() : null,
        open ? status.getLagMs() : null,
        status.getPositiveRequests(),
        status.getUnjudgedRequests());
  }
}
