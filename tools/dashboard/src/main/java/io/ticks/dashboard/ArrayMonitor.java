package io.ticks.dashboard;

import io.ticks.array.TelescopeArray;
import io.ticks.dashboard.RecentSummaries.Share;
import io.ticks.schemas.CameraStatus;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Status;
import io.ticks.schemas.Summary;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the array, in bounded memory. Each record comes with the time at which it was
 * seen, so that the page goes stale rightly even if this host's clock differs from the connector's.
 */
final class ArrayMonitor {
  private static final int FULL_BUFFER_PERCENT = 50;
  private static final int MEAN_SECONDS = 5;
  private static final long APP_PATIENCE_MILLIS = 10_000;

  private final Map<Integer, BoardMonitor> boards = new TreeMap<>();
  private final RecentSummaries summaries = new RecentSummaries();
  private final CameraRows cameras = new CameraRows();
  private final Receivers receivers = new Receivers();
  private final LatestIncidents incidents = new LatestIncidents();
  private final RateSeries triggerRates = new RateSeries();
  private final RateSeries coincidenceRates = new RateSeries();
  private final RateSeries accidentalRates = new RateSeries();
  final CurrentObservations observations;
  private long statusSeenMillis;
  private long firstStatusMillis;
  private long coincidences;
  private @Nullable Long coincidencesSinceMillis;
  private @Nullable Incident stall;
  private String readFailure = "";

  ArrayMonitor(TelescopeArray array) {
    observations = new CurrentObservations(array);
    array.telescopes().forEach(each -> boards.put(each.id(), new BoardMonitor(each.id(), each)));
  }

  synchronized void accept(Status status, long seenMillis) {
    receivers.heard(status, seenMillis);
    int id = status.getTelescopeId();
    if (boards.size() < TelescopeArray.MAX_TELESCOPES) {
      boards.computeIfAbsent(id, unused -> new BoardMonitor(id, null));
    }
    BoardMonitor board = boards.get(id);
    if (board != null) {
      long periodMillis = board.accept(status, seenMillis);
      if (periodMillis > 0) {
        triggerRates.add(status.getHostTimeMs(), periodMillis, (double) status.getTriggerRateHz());
      }
      statusSeenMillis = Math.max(statusSeenMillis, seenMillis);
      firstStatusMillis = firstStatusMillis == 0 ? status.getHostTimeMs() : firstStatusMillis;
    }
  }

  synchronized void accept(CameraStatus status, long seenMillis) {
    cameras.accept(status, seenMillis);
  }

  synchronized void accept(Summary summary) {
    summaries.add(summary);
    observations.accept(summary);
    long end = summary.getHostTimeMs();
    long period = Math.max(1, summary.getPeriodMs());
    coincidenceRates.add(end, period, summary.getCoincidences() * 1e3 / period);
    accidentalRates.add(end, period, summary.getAccidentalsMillionths() * 1e-3 / period);
    coincidences += summary.getCoincidences();
    coincidencesSinceMillis =
        Math.min(end - period, Objects.requireNonNullElse(coincidencesSinceMillis, end));
  }

  synchronized void accept(Incident incident) {
    incidents.add(incident, this::title);
    BoardMonitor board = boards.get(incident.getTelescopeId());
    if ("stalled".contentEquals(incident.getKind())) {
      stall = incident;
    } else if (board != null
        && "lost".contentEquals(incident.getKind())
        && incident.getReceiver().length() == 0) {
      board.lostToAll(incident);
      if (incident.getOutage()) {
        board.outage(incident);
      }
    }
  }

  /** Why the topics cannot be read, or empty if they can. */
  synchronized void readFailure(String reason) {
    readFailure = reason;
  }

  private String title(int id) {
    BoardMonitor board = boards.get(id);
    return board != null ? board.title() : id == 0 ? "Array" : "Telescope " + id;
  }

  synchronized Snapshot snapshot(long nowMillis) {
    List<Status> current =
        boards.values().stream().map(b -> b.current(nowMillis)).filter(Objects::nonNull).toList();
    long connectorMillis = current.stream().mapToLong(Status::getHostTimeMs).max().orElse(0);
    long appLagMillis = connectorMillis - Math.max(summaries.newestMillis(), firstStatusMillis);
    boolean appLive = !current.isEmpty() && appLagMillis < APP_PATIENCE_MILLIS;
    HealthLine line = new HealthLine();
    if (stall != null && !appLive && stall.getHostTimeMs() > summaries.newestMillis()) {
      line.problem(Level.FAULT, stall.getMessage().toString());
    } else if (!appLive) {
      line.problem(
          Level.FAULT,
          "The coincidence app has stopped or is " + appLagMillis / 1000 + " s or more behind.");
    } else if (summaries.newestMillis() == 0) {
      line.problem(Level.UNKNOWN, "Waiting for the coincidence app.");
    }
    receivers.addProblems(line, nowMillis);
    int fill = current.stream().mapToInt(Status::getBufferFillPercent).max().orElse(0);
    if (fill >= FULL_BUFFER_PERCENT) {
      line.problem(Level.WARNING, "The connector's buffer is " + fill + "% full.");
    }
    List<Snapshot.Board> rows = rows(nowMillis, current, appLive, line);
    List<CameraRows.Row> cameraRows = cameras.rows(nowMillis, this::title, line);
    return new Snapshot(
        nowMillis,
        current.isEmpty() ? noReports(nowMillis) : line.health(),
        observations.at(nowMillis, appLive),
        appLive ? summaries.subarrays() : List.of(),
        totals(current, appLive),
        rows,
        cameraRows,
        rates(),
        RecentSummaries.SECONDS,
        appLive ? summaries.multiplicities() : new long[0],
        incidents.latest());
  }

  private List<Snapshot.Board> rows(
      long nowMillis, List<Status> current, boolean appLive, HealthLine line) {
    Map<Integer, Share> shares = appLive ? summaries.shares() : new HashMap<>();
    Set<Integer> leftOut = new HashSet<>();
    boards.forEach(
        (id, board) -> {
          if (appLive && observations.leaveOut(id, board.homeSubarray())) {
            leftOut.add(id);
            shares.remove(id);
          }
        });
    long[] offsets =
        current.stream()
            .filter(status -> status.getTimeValid() && status.getTriggerRateHz() > 0)
            .mapToLong(Status::getClockOffsetMs)
            .sorted()
            .toArray();
    OptionalLong median =
        offsets.length < 3 ? OptionalLong.empty() : OptionalLong.of(offsets[offsets.length / 2]);
    Map<Integer, Long> subarrayRates = new HashMap<>();
    for (Status status : current) {
      Share share = shares.get(status.getTelescopeId());
      if (share != null) {
        subarrayRates.merge(share.subarray, status.getTriggerRateHz(), Long::sum);
      }
    }
    List<Snapshot.Board> rows = new ArrayList<>();
    boards.forEach(
        (id, board) -> {
          Share share = shares.get(id);
          Status status = board.current(nowMillis);
          double others =
              share == null || status == null
                  ? 0
                  : subarrayRates.getOrDefault(share.subarray, 0L) - status.getTriggerRateHz();
          Condition condition =
              board.condition(
                  nowMillis, share, new BoardMonitor.Peers(median, others, leftOut.contains(id)));
          line.telescope(board.title(), condition);
          Snapshot.Board row = board.row(nowMillis, share, condition);
          if (row.unproven() != null) {
            row.unproven().cause(id, row.subarray(), this::title).ifPresent(line::cause);
          }
          rows.add(row);
        });
    return rows;
  }

  private Snapshot.Health noReports(long nowMillis) {
    String why =
        readFailure.isEmpty() ? "Check the connector, Kafka and the registry." : readFailure;
    if (statusSeenMillis == 0) {
      return new Snapshot.Health(Level.UNKNOWN, "No board's status has arrived yet. " + why, false);
    }
    long seconds = (nowMillis - statusSeenMillis) / 1000;
    return new Snapshot.Health(
        Level.FAULT, "No status has arrived for " + seconds + " s. " + why, false);
  }

  private Snapshot.Totals totals(List<Status> current, boolean appLive) {
    List<Status> last =
        boards.values().stream().map(BoardMonitor::last).filter(Objects::nonNull).toList();
    // The same seconds for all three rates, so that they can be compared.
    long second = triggerRates.settledSecond();
    if (appLive && coincidenceRates.settledSecond() > 0) {
      second = Math.min(second, coincidenceRates.settledSecond());
    }
    return new Snapshot.Totals(
        (int) current.stream().filter(BoardMonitor::isRunning).count(),
        last.stream().mapToLong(Status::getPublished).sum(),
        boards.values().stream().mapToLong(BoardMonitor::lost).sum(),
        coincidences,
        coincidencesSinceMillis,
        current.isEmpty() ? null : triggerRates.meanUpTo(second, MEAN_SECONDS),
        appLive ? coincidenceRates.meanUpTo(second, MEAN_SECONDS) : null,
        appLive ? accidentalRates.meanUpTo(second, MEAN_SECONDS) : null);
  }

  private Snapshot.Rates rates() {
    Snapshot.Rates rates =
        new Snapshot.Rates(
            new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    long last = Math.max(triggerRates.settledSecond(), coincidenceRates.settledSecond());
    for (long second = last - RateSeries.SECONDS + 1; second <= last; second++) {
      Double triggers = triggerRates.at(second);
      Double found = coincidenceRates.at(second);
      if (triggers != null || found != null || !rates.seconds().isEmpty()) {
        rates.seconds().add(second);
        rates.triggersHz().add(triggers);
        rates.coincidencesHz().add(found);
        rates.accidentalsHz().add(accidentalRates.at(second));
      }
    }
    return rates;
  }
}
