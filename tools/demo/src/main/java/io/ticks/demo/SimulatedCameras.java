package io.ticks.demo;

import io.ticks.protocol.TriggerClass;
import io.ticks.schemas.KeptTrigger;
import io.ticks.schemas.Verdict;
import io.ticks.simulator.model.SentTrigger;
import io.ticks.simulator.model.TrueCoincidence;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Cameras that hold each read-out trigger until a verdict frees it, and know which were showers. A
 * trigger's true coincidence must be given before its verdict.
 */
final class SimulatedCameras {
  private static final int MOST_HELD = 1_000_000;
  private static final long NANOS_PER_SECOND = 1_000_000_000;
  private static final long COUNTER_MASK = 0xFFFF_FFFFL;

  /** The triggers of one origin. */
  private static final class Counts {
    long taken;
    long dropped;
  }

  private record Event(long stampNanos, long counter) implements Comparable<Event> {
    Event(SentTrigger trigger) {
      this(trigger.taiNanos(), trigger.readoutCounter());
    }

    @Override
    public int compareTo(Event other) {
      int byStamp = Long.compare(stampNanos, other.stampNanos);
      return byStamp != 0 ? byStamp : Long.compare(counter, other.counter);
    }
  }

  private final Map<Integer, NavigableMap<Event, Counts>> held = new HashMap<>();
  private final Map<Integer, Event> newest = new HashMap<>();
  private final Counts showers = new Counts();
  private final Counts lone = new Counts();
  private final Counts others = new Counts();
  private long judged;
  private long unjudged;

  synchronized void hold(SentTrigger trigger) {
    if (trigger.busy()) {
      return;
    }
    Event event = new Event(trigger);
    Counts origin = TriggerClass.of(trigger.spi()) == TriggerClass.PHYSICS ? lone : others;
    NavigableMap<Event, Counts> buffer = bufferOf(trigger.telescopeId());
    buffer.put(event, origin);
    newest.put(trigger.telescopeId(), event);
    origin.taken++;
    unjudged++;
    if (buffer.size() > MOST_HELD / held.size()) {
      // A camera whose buffer is full keeps the oldest event.
      buffer.pollFirstEntry();
    }
  }

  synchronized void coincided(TrueCoincidence coincidence) {
    for (SentTrigger trigger : coincidence.triggers()) {
      Counts origin = trigger.isNoise() ? others : showers;
      Counts before =
          trigger.busy()
              ? null
              : bufferOf(trigger.telescopeId()).replace(new Event(trigger), origin);
      if (before != null) {
        before.taken--;
        origin.taken++;
      }
    }
  }

  synchronized void apply(Verdict verdict) {
    long start = verdict.getStartTaiSeconds() * NANOS_PER_SECOND + verdict.getStartNanoseconds();
    long end = verdict.getEndTaiSeconds() * NANOS_PER_SECOND + verdict.getEndNanoseconds();
    Set<Long> listed =
        verdict.getKeep().stream().map(KeptTrigger::getReadoutCounter).collect(Collectors.toSet());
    Map<Event, Counts> stretch =
        bufferOf(verdict.getTelescopeId()).subMap(new Event(start, 0), new Event(end, 0));
    stretch.forEach(
        (event, origin) -> {
          long place = (event.counter() - verdict.getFirstReadoutCounter()) & COUNTER_MASK;
          if (!verdict.getKeepAll()
              && place < verdict.getReadoutCount()
              && !listed.contains(event.counter())) {
            origin.dropped++;
          }
          judged++;
          unjudged--;
        });
    stretch.clear();
  }

  /** Whether some camera's last trigger has had no verdict yet. */
  synchronized boolean isWaiting() {
    return newest.entrySet().stream()
        .anyMatch(last -> bufferOf(last.getKey()).containsKey(last.getValue()));
  }

  synchronized CameraTally tally() {
    return new CameraTally(
        showers.taken, showers.dropped, lone.taken, lone.dropped, judged, unjudged);
  }

  private NavigableMap<Event, Counts> bufferOf(int telescopeId) {
    return held.computeIfAbsent(telescopeId, id -> new TreeMap<>());
  }
}
