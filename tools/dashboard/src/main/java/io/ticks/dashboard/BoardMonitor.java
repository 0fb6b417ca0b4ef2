package io.ticks.dashboard;

import io.ticks.array.Telescope;
import io.ticks.dashboard.RecentSummaries.Share;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Status;
import java.util.Locale;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Follows one board's status records, and judges its condition. */
final class BoardMonitor {
  /** Status comes each second, so a record as old as this says nothing of the present. */
  static final long STALE_MILLIS = 5_000;

  private static final long REPLACED_MILLIS = 1500;
  private static final long RECENT_MILLIS = RecentSummaries.SECONDS * 1000L;
  private static final long CLOCK_TOLERANCE_MILLIS = 750;

  /** A loss is counted in the status within this long of its incident. */
  private static final long SAME_LOSS_MILLIS = 2500;

  /** An offset is shown anew once it has moved by the window divided by this. */
  private static final int OFFSET_STEPS = 20;

  private final int id;
  private final @Nullable Telescope telescope;
  private @Nullable Status status;
  private long seenMillis;
  private long lossMillis;
  private long lostToAll;
  private long activeMillis;
  private long heardMillis;
  private long outageMillis;
  private @Nullable TimingFinding shownFinding;

  /**
   * What the other boards are doing.
   *
   * @param clockOffsetMillis the median offset, if there are enough boards for a majority
   * @param othersRateHz the trigger rate of the rest of the subarray
   * @param observeWithoutIt their observation leaves this telescope out
   */
  record Peers(OptionalLong clockOffsetMillis, double othersRateHz, boolean observeWithoutIt) {}

  BoardMonitor(int id, @Nullable Telescope telescope) {
    this.id = id;
    this.telescope = telescope;
  }

  /** Takes a record, and returns for how many milliseconds its rates count. */
  long accept(Status next, long seenMillis) {
    // A task that has just started knows nothing of what the one before it heard.
    heardMillis = Math.max(Math.min(heardMillis, next.getHostTimeMs()), next.getHeardMs());
    Status previous = status;
    if (previous != null && !replaces(next, previous, seenMillis - this.seenMillis)) {
      return 0;
    }
    long millis = next.getHostTimeMs();
    boolean sameSession = previous != null && previous.getSession() == next.getSession();
    if (!isShared(next)
        && netLost(next) > (previous != null && sameSession ? netLost(previous) : Long.MAX_VALUE)) {
      lossMillis = millis;
    }
    if (!sameSession || next.getTriggerRateHz() > 0 || !isRunning(next)) {
      activeMillis = millis;
    }
    this.status = next;
    this.seenMillis = seenMillis;
    long period = previous == null ? 0 : millis - previous.getHostTimeMs();
    return period < 0 || period > STALE_MILLIS ? 0 : period;
  }

  /** Of several connectors' records, it follows those of one that hears the board. */
  private static boolean replaces(Status next, Status previous, long sinceMillis) {
    boolean successor =
        next.getReceiver().toString().contentEquals(previous.getReceiver())
            && next.getSession() > previous.getHostTimeMs();
    return next.getSession() == previous.getSession()
        || successor
        || sinceMillis > REPLACED_MILLIS
        || (hears(next) && !hears(previous));
  }

  private static boolean hears(Status status) {
    return status.getHeardMs() != 0 && !status.getState().toString().equals("silent");
  }

  private static boolean isShared(Status status) {
    return status.getReceiver().length() > 0;
  }

  /** Takes the app's report of triggers that no receiver has. */
  void lostToAll(Incident incident) {
    lostToAll += incident.getTriggers();
    lossMillis = incident.getHostTimeMs();
  }

  /** Takes a report of triggers that came while no connector ran. */
  void outage(Incident incident) {
    outageMillis = incident.getHostTimeMs();
  }

  /** One receiver's losses are not the array's. */
  long lost() {
    return status == null ? 0 : isShared(status) ? lostToAll : netLost(status);
  }

  private static long netLost(Status status) {
    return Math.max(0, status.getLost() - status.getRecovered());
  }

  static boolean isRunning(Status status) {
    return status.getState().toString().equals("running");
  }

  String title() {
    return telescope == null || telescope.name().isEmpty() ? "Telescope " + id : telescope.name();
  }

  /** Its subarray in the array file, if that has it. */
  @Nullable Integer homeSubarray() {
    return telescope == null ? null : telescope.subarray();
  }

  /** The newest record, however old. */
  @Nullable Status last() {
    return status;
  }

  /** The newest record, unless it is stale. */
  @Nullable Status current(long nowMillis) {
    return nowMillis - seenMillis < STALE_MILLIS ? status : null;
  }

  Condition condition(long nowMillis, @Nullable Share share, Peers peers) {
    Status now = current(nowMillis);
    if (now == null) {
      return Condition.UNREPORTED;
    } else if (!isRunning(now)) {
      return now.getState().toString().equals("standby") ? Condition.STANDBY : Condition.SILENT;
    } else if (!now.getTimeValid()) {
      return Condition.TIME_INVALID;
    }
    long offset = now.getClockOffsetMs();
    if (now.getTriggerRateHz() > 0
        && Math.abs(offset - peers.clockOffsetMillis().orElse(offset)) > CLOCK_TOLERANCE_MILLIS) {
      return Condition.CLOCK_OFF;
    } else if (peers.observeWithoutIt()) {
      return Condition.LEFT_OUT;
    } else if (share != null && share.leftSubarray) {
      return Condition.LEFT_SUBARRAY;
    } else if (share != null && share.finding != null) {
      return Condition.UNPROVEN;
    } else if (lost() > 0 && now.getHostTimeMs() - lossMillis < RECENT_MILLIS) {
      return Math.abs(lossMillis - outageMillis) < SAME_LOSS_MILLIS
          ? Condition.AFTER_OUTAGE
          : Condition.LOSING;
    } else if (now.getHostTimeMs() - activeMillis >= STALE_MILLIS) {
      return Condition.NO_TRIGGERS;
    } else if (share != null
        && !share.subarrayUnproven
        && share.coincidesOnlyByChance(peers.othersRateHz())) {
      return Condition.NOT_COINCIDING;
    }
    return Condition.RUNNING;
  }

  Snapshot.Board row(long nowMillis, @Nullable Share share, Condition condition) {
    Status now = current(nowMillis);
    // A silent board's flags and rates are those of its last datagram, and no longer true.
    Status heard = condition == Condition.SILENT ? null : now;
    Share live = heard == null ? null : share;
    TimingFinding finding = steadyFinding(live);
    return new Snapshot.Board(
        id,
        title(),
        telescope == null ? "" : telescope.type(),
        share != null ? share.subarray : telescope != null ? telescope.subarray() : 1,
        telescope == null ? 0 : telescope.x(),
        telescope == null ? 0 : telescope.y(),
        condition.name().toLowerCase(Locale.ROOT),
        condition.label,
        condition.level,
        finding == null || condition.compareTo(Condition.CLOCK_OFF) < 0
            ? condition.advice
            : finding.message(),
        now == null ? null : now.getState().toString(),
        heard == null ? null : heard.getTimeValid(),
        heard == null ? null : heard.getTriggerRateHz(),
        heard == null ? null : fraction(heard.getBusyRateHz(), heard.getTriggerRateHz()),
        live == null ? null : fraction(live.coincident, live.triggers),
        live == null ? null : live.coincidentRateHz,
        now == null ? null : lost(),
        now == null || heardMillis == 0 ? null : Math.max(0, now.getHostTimeMs() - heardMillis),
        share == null ? null : share.windowNanos,
        live == null ? new long[0] : live.offsets,
        finding);
  }

  /** The app measures an offset anew each second, and an operator cannot copy a moving number. */
  private @Nullable TimingFinding steadyFinding(@Nullable Share share) {
    if (share == null || share.finding == null) {
      shownFinding = null;
    } else if (shownFinding == null
        || !share.finding.restates(shownFinding, share.windowNanos / OFFSET_STEPS)) {
      shownFinding = share.finding;
    }
    return shownFinding;
  }

  static @Nullable Double fraction(long part, long whole) {
    return whole <= 0 ? null : Math.round(1e4 * part / whole) / 1e4;
  }
}
