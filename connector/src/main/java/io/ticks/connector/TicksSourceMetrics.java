package io.ticks.connector;

import io.ticks.connector.internal.udp.HostClock;
import io.ticks.metrics.Gauges;
import io.ticks.schemas.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.function.ToLongFunction;

/** A JMX bean for each of a task's boards, showing its latest status. */
final class TicksSourceMetrics implements AutoCloseable {
  private static final long STALE_MILLIS = 5000;

  private final Map<Integer, Status> latest = new ConcurrentHashMap<>();
  private final List<Gauges> beans = new ArrayList<>();

  TicksSourceMetrics(String connector, List<Integer> telescopeIds, LongSupplier bufferFillPercent) {
    for (int id : telescopeIds) {
      beans.add(
          new Gauges()
              .add("Running", "1 if the board is running", of(id, s -> is(s, "running")))
              .add(
                  "Silent",
                  "1 if the board has sent nothing for a second",
                  of(id, s -> is(s, "silent")))
              .add(
                  "TimeValid",
                  "1 if the board's time is valid",
                  of(id, s -> s.getTimeValid() ? 1 : 0))
              .add("TriggerRateHz", "Triggers per second", of(id, Status::getTriggerRateHz))
              .add("BusyRateHz", "Busy triggers per second", of(id, Status::getBusyRateHz))
              .add("PublishedTotal", "Triggers published", of(id, Status::getPublished))
              .add("LostTotal", "Triggers reported lost", of(id, Status::getLost))
              .add(
                  "RecoveredTotal",
                  "Triggers that came after being reported lost",
                  of(id, Status::getRecovered))
              .add(
                  "UnstampedTotal",
                  "Triggers counted but not stamped",
                  of(id, Status::getUnstamped))
              .add("DuplicatesTotal", "Triggers that arrived again", of(id, Status::getDuplicates))
              .add(
                  "CounterGlitchesTotal",
                  "Times that a counter skipped or repeated",
                  of(id, Status::getCounterGlitches))
              .add(
                  "SpiTimeoutsTotal",
                  "Triggers whose SPI word timed out",
                  of(id, Status::getSpiTimeouts))
              .add(
                  "BusyMismatchesTotal",
                  "Triggers whose SPI busy bit differs from their busy flag",
                  of(id, Status::getBusyMismatches))
              .add("RejectedTotal", "Datagrams refused", of(id, Status::getRejected))
              .add(
                  "ClockOffsetMs",
                  "The newest TAI stamp minus its arrival time in UTC",
                  of(id, Status::getClockOffsetMs))
              .add(
                  "StatusAgeMs",
                  "How far the task lags the socket, give or take a second",
                  of(id, s -> HostClock.millis() - s.getHostTimeMs()))
              .add("BufferFillPercent", "How full the task's buffer is", bufferFillPercent)
              .register("type=board,connector=" + Gauges.quoted(connector) + ",telescope=" + id));
    }
  }

  void update(Status status) {
    latest.put(status.getTelescopeId(), status);
  }

  private LongSupplier of(int telescopeId, ToLongFunction<Status> value) {
    return () -> {
      Status status = latest.get(telescopeId);
      return status == null ? 0 : value.applyAsLong(status);
    };
  }

  /** A task that is paused or cannot publish makes no status, and its last says nothing of now. */
  private static int is(Status status, String state) {
    boolean current = HostClock.millis() - status.getHostTimeMs() < STALE_MILLIS;
    return current && state.contentEquals(status.getState()) ? 1 : 0;
  }

  @Override
  public void close() {
    beans.forEach(Gauges::close);
    // The next session takes the same names, which a second call must not remove.
    beans.clear();
  }
}
