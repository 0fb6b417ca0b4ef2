package io.ticks.archive.export;

import io.ticks.archive.export.TriggerFact.Judged;
import io.ticks.archive.export.TriggerFact.Listed;
import io.ticks.archive.export.TriggerFact.Member;
import io.ticks.archive.export.TriggerFact.Recorded;
import io.ticks.archive.export.TriggerFact.Stamped;
import java.util.ArrayList;
import java.util.List;
import org.agrona.collections.Int2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** Follows one telescope's facts in order of time, and holds those that still apply. */
final class CameraFacts {
  /** A verdict, with its list by read-out counter. */
  record OpenVerdict(Judged judged, Int2ObjectHashMap<Listed> listed) {}

  /** Several where triggers came late, or the board's clock went back. */
  private final List<OpenVerdict> verdicts = new ArrayList<>();

  private int idShiftNanos;
  private long firstEndNanos = Long.MAX_VALUE;
  private @Nullable Member member;
  private @Nullable Recorded recorded;

  void take(TriggerFact fact) {
    long nanos = fact.nanos();
    if (nanos >= firstEndNanos) {
      verdicts.removeIf(open -> open.judged().endNanos() <= nanos);
      firstEndNanos =
          verdicts.stream()
              .mapToLong(open -> open.judged().endNanos())
              .min()
              .orElse(Long.MAX_VALUE);
    }
    if (fact instanceof Judged judged) {
      verdicts.add(new OpenVerdict(judged, new Int2ObjectHashMap<>()));
      idShiftNanos = judged.idShiftNanos();
      firstEndNanos = Math.min(firstEndNanos, judged.endNanos());
    } else if (fact instanceof Listed listed) {
      for (OpenVerdict open : verdicts) {
        if (open.judged().nanos() == listed.nanos()) {
          open.listed().put(listed.counter(), listed);
        }
      }
    } else if (fact instanceof Member newest) {
      member = newest;
    } else if (fact instanceof Recorded newest) {
      recorded = newest;
    }
  }

  /** The verdict on the trigger that was taken last. Of several, one that drops it counts. */
  @Nullable OpenVerdict verdictOn(Stamped trigger) {
    OpenVerdict found = null;
    for (OpenVerdict open : verdicts) {
      Judged judged = open.judged();
      if (Integer.compareUnsigned(trigger.counter() - judged.counter(), judged.count()) < 0
          && (found == null
              || !(judged.keepAll() || open.listed().containsKey(trigger.counter())))) {
        found = open;
      }
    }
    return found;
  }

  /** That of the newest verdict. */
  int idShiftNanos() {
    return idShiftNanos;
  }

  /** What became of the trigger that was taken last, if it is being searched again. */
  @Nullable Recorded recorded() {
    return recorded;
  }

  /** The id of the coincidence of the trigger that was taken last, or 0. */
  long coincidenceOf(Stamped trigger) {
    return member != null
            && member.nanos() == trigger.nanos()
            && member.counter() == trigger.counter()
        ? member.eventId()
        : 0;
  }
}
