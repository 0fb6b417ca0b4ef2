package io.ticks.examples;

import io.ticks.schemas.Verdict;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The events that one camera holds until a verdict frees them. An event is dropped only if a
 * verdict has judged that very trigger, and in every other case it is kept.
 */
public final class CameraBuffer {
  /** A read-out event, with its board's raw stamp, and when the camera took it. */
  public record Event(long readoutCounter, long taiNanos, long heldSinceMillis) {}

  /** What becomes of an event. */
  public interface Storage {
    void keep(Event event, String reason);

    void drop(Event event);
  }

  private static final long COUNTER_MASK = 0xFFFF_FFFFL;

  private final Storage storage;
  private final List<Event> held = new ArrayList<>();

  public CameraBuffer(Storage storage) {
    this.storage = storage;
  }

  public void hold(Event event) {
    held.add(event);
  }

  /** Applies a verdict for this camera. Verdicts may come in any order. */
  public void apply(Verdict verdict) {
    long start = verdict.getStartTaiSeconds() * 1_000_000_000 + verdict.getStartNanoseconds();
    long end = verdict.getEndTaiSeconds() * 1_000_000_000 + verdict.getEndNanoseconds();
    Map<Long, String> listed = new HashMap<>();
    verdict
        .getKeep()
        .forEach(kept -> listed.put(kept.getReadoutCounter(), kept.getReason().toString()));
    held.removeIf(
        event -> {
          if (event.taiNanos() < start || event.taiNanos() >= end) {
            return false;
          }
          // A clock that went back can stamp an event into a stretch whose verdict never saw it.
          long place = (event.readoutCounter() - verdict.getFirstReadoutCounter()) & COUNTER_MASK;
          String reason = listed.get(event.readoutCounter());
          if (verdict.getKeepAll() || place >= verdict.getReadoutCount()) {
            storage.keep(event, "in_doubt");
          } else if (reason != null) {
            storage.keep(event, reason);
          } else {
            storage.drop(event);
          }
          return true;
        });
  }

  /** Keeps the events that have waited since before this time with no verdict. */
  public void keepOlderThan(long millis) {
    held.removeIf(
        event -> {
          if (event.heldSinceMillis() >= millis) {
            return false;
          }
          storage.keep(event, "no_verdict");
          return true;
        });
  }
}
