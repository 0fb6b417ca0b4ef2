package io.ticks.night;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.Telescope;
import io.ticks.engine.model.Policy;
import io.ticks.examples.CameraBuffer;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.Verdict;
import io.ticks.simulator.SimulatedBoard;
import io.ticks.simulator.model.SentTrigger;
import io.ticks.simulator.model.TrueCoincidence;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;

/** The design's invariants, checked against the simulator's truth. */
final class Invariants {
  private Invariants() {}

  /**
   * Each published trigger is one that was sent, to the nanosecond, and only a kill lets one be
   * published again.
   */
  static void timeIsExact(Night night) {
    Set<TriggerId> sent = new HashSet<>(night.sent.stream().map(TriggerId::of).toList());
    Set<List<Object>> seen = new HashSet<>();
    assertThat(
            night.connector.triggers.stream()
                .filter(
                    t ->
                        !(sent.contains(TriggerId.of(t))
                                || t.getSecondUncertain()
                                || isBesideAGlitch(night, TriggerId.of(t)))
                            || !seen.add(
                                List.of(
                                    TriggerId.of(t), night.connector.killsBefore(t.getSession())))))
        .as("triggers that were not sent, or were published twice")
        .isEmpty();
  }

  /** In the bunch of a glitch, only the low 8 bits of the counters may be known. */
  private static boolean isBesideAGlitch(Night night, TriggerId id) {
    return night.board(id.telescopeId()).glitchStampsNanos().stream()
            .anyMatch(stamp -> Math.abs(stamp - id.stampNanos()) <= 10 * Night.MILLIS)
        && night.sent.stream()
            .anyMatch(
                t ->
                    t.telescopeId() == id.telescopeId()
                        && t.taiNanos() == id.stampNanos()
                        && (byte) t.readoutCounter() == (byte) id.readoutCounter()
                        && (byte) t.busyCounter() == (byte) id.busyCounter());
  }

  /** Exactly, except that a kill may make the loss look larger. */
  static void everyTriggerIsAccountedFor(Night night) {
    for (Telescope telescope : night.array.telescopes()) {
      int id = telescope.id();
      SimulatedBoard board = night.board(id);
      long accounted =
          night.published(id)
              + night.reported("lost", id)
              - night.reported("recovered", id)
              + night.reported("unstamped", id)
              + night.reportedDrift(id)
              - board.counterDrift();
      var assertion = assertThat(accounted).as("published and reported by telescope %d", id);
      if (night.connector.killsBefore(Long.MAX_VALUE) == 0) {
        assertion.isEqualTo(board.stamped() + board.unstamped());
      } else if (board.glitchStampsNanos().isEmpty()) {
        // What is booked twice after a kill may otherwise include a step back.
        assertion.isGreaterThanOrEqualTo(board.stamped() + board.unstamped());
      }
    }
  }

  /** The coincidences are the true ones, with the same times and members. */
  static void allAreFound(Night night, Outcome outcome) {
    List<List<Object>> expected =
        night.truth.stream()
            .sorted(
                Comparator.comparingInt(TrueCoincidence::subarray)
                    .thenComparingLong(TrueCoincidence::taiNanos))
            .map(
                c ->
                    List.<Object>of(
                        c.subarray(),
                        c.taiNanos(),
                        c.telescopeIds(),
                        c.triggers().stream().map(TriggerId::of).toList()))
            .toList();
    List<List<Object>> found =
        outcome.sortedCoincidences().stream()
            .map(
                c ->
                    List.<Object>of(
                        c.getSubarray(),
                        Outcome.nanos(c),
                        c.getTelescopeIds(),
                        c.getTriggers().stream().map(TriggerId::of).toList()))
            .toList();
    assertThat(expected).isNotEmpty();
    same("coincidences", found, expected);
  }

  /** Where enough members of a true coincidence are sound, they are found in time. */
  static void soundOnesAreFound(
      Night night, Outcome outcome, Predicate<SentTrigger> sound, long withinMillis) {
    long[] times =
        night.sent.stream().mapToLong(SentTrigger::trueNanos).sorted().distinct().toArray();
    int checked = 0;
    for (TrueCoincidence coincidence : night.truth) {
      int at = Arrays.binarySearch(times, coincidence.taiNanos());
      if (at > 0 && times[at] - times[at - 1] <= night.rule.windowNanos()) {
        // If the earlier trigger's partners are lost, the rule lets it split this coincidence.
        continue;
      }
      List<SentTrigger> members = coincidence.triggers().stream().filter(sound).toList();
      if (members.stream().map(SentTrigger::telescopeId).distinct().count()
          >= night.rule.minTelescopes()) {
        long dueMillis = ConnectorModel.hostMillis(coincidence.taiNanos()) + withinMillis;
        assertThat(
                members.stream()
                    .filter(
                        m ->
                            outcome.foundMillis.getOrDefault(TriggerId.of(m), Long.MAX_VALUE)
                                > dueMillis))
            .as("members not found within %d ms, of %s", withinMillis, coincidence)
            .isEmpty();
        checked++;
      }
    }
    assertThat(checked).isPositive();
  }

  /** No trigger is in two coincidences, and members were within a window of each other in truth. */
  static void noneIsInvented(Night night, Outcome outcome) {
    Map<TriggerId, Long> trueNanos = new HashMap<>();
    night.sent.forEach(t -> trueNanos.put(TriggerId.of(t), t.trueNanos()));
    for (Coincidence coincidence : outcome.coincidences) {
      List<Long> times =
          coincidence.getTriggers().stream().map(m -> trueNanos.remove(TriggerId.of(m))).toList();
      boolean real =
          times.stream()
              .allMatch(
                  time ->
                      time != null && Math.abs(time - times.get(0)) <= night.rule.windowNanos());
      assertThat(real).as("%s is real, and its triggers are in no other", coincidence).isTrue();
    }
  }

  /** A run hours later, which is killed again and again, publishes the same in the same order. */
  static void aLaterRunAgrees(Night night, Outcome live, long seed, int threads) {
    AppModel app = new AppModel(night.array, night.rule, Policy.DEFAULT, threads);
    Outcome later = app.playLater(night.connector.records, seed);
    same("coincidences of a later run", later.coincidences, live.coincidences);
    same("verdicts of a later run", later.verdicts, live.verdicts);
    assertThat(app.openTriggers()).as("triggers left in the state").isZero();
  }

  /** A DAQ that obeys the verdicts keeps every read-out trigger of every true coincidence. */
  static void nothingTrueIsDropped(Night night, Outcome outcome) {
    assertThat(outcome.verdicts).as("verdicts, without which nothing is dropped").isNotEmpty();
    Set<TriggerId> dropped = dropped(night, outcome);
    assertThat(
            night.truth.stream()
                .flatMap(c -> c.triggers().stream())
                .filter(t -> dropped.contains(TriggerId.of(t)))
                .limit(3))
        .as("triggers of true coincidences that the DAQ drops")
        .isEmpty();
  }

  /** It also keeps every trigger that truly had another telescope's within a window. */
  static void noShowerIsDropped(Night night, Outcome outcome) {
    noShowerIsDropped(night, outcome, night.rule.windowNanos());
  }

  /**
   * The same for those within this time, where a harmless offset may part others that met by
   * chance.
   */
  static void noShowerIsDropped(Night night, Outcome outcome, long withinNanos) {
    Set<TriggerId> dropped = dropped(night, outcome);
    Set<SentTrigger> paired = paired(night, withinNanos);
    assertThat(paired).isNotEmpty();
    assertThat(paired.stream().filter(t -> dropped.contains(TriggerId.of(t))).limit(3))
        .as("triggers of true showers that the DAQ drops")
        .isEmpty();
  }

  /** The triggers with a partner in their subarray, by true time. */
  static Set<SentTrigger> paired(Night night) {
    return paired(night, night.rule.windowNanos());
  }

  private static Set<SentTrigger> paired(Night night, long withinNanos) {
    Map<Integer, Integer> subarrays =
        night.array.telescopes().stream().collect(toMap(Telescope::id, Telescope::subarray));
    List<SentTrigger> sent =
        night.sent.stream()
            .filter(SentTrigger::timeValid)
            .sorted(Comparator.comparingLong(SentTrigger::trueNanos))
            .toList();
    Set<SentTrigger> paired = new HashSet<>();
    for (int i = 0; i < sent.size(); i++) {
      SentTrigger one = sent.get(i);
      for (int j = i + 1;
          j < sent.size() && sent.get(j).trueNanos() - one.trueNanos() <= withinNanos;
          j++) {
        SentTrigger other = sent.get(j);
        if (other.telescopeId() != one.telescopeId()
            && subarrays.get(other.telescopeId()).equals(subarrays.get(one.telescopeId()))) {
          paired.add(one);
          paired.add(other);
        }
      }
    }
    return paired;
  }

  /** What the example DAQ drops. */
  static Set<TriggerId> dropped(Night night, Outcome outcome) {
    Set<TriggerId> dropped = new HashSet<>();
    for (Telescope telescope : night.array.telescopes()) {
      Map<CameraBuffer.Event, TriggerId> ids = new HashMap<>();
      CameraBuffer camera =
          new CameraBuffer(
              new CameraBuffer.Storage() {
                @Override
                public void keep(CameraBuffer.Event event, String reason) {}

                @Override
                public void drop(CameraBuffer.Event event) {
                  dropped.add(ids.get(event));
                }
              });
      night.sent.stream()
          .filter(t -> t.telescopeId() == telescope.id() && !t.busy())
          .forEach(
              t ->
                  ids.put(
                      new CameraBuffer.Event(t.readoutCounter(), t.taiNanos(), 0),
                      TriggerId.of(t)));
      // The camera goes through all that it holds for each verdict, so it gets events only then.
      NavigableMap<Long, List<CameraBuffer.Event>> waiting =
          ids.keySet().stream()
              .collect(groupingBy(CameraBuffer.Event::taiNanos, TreeMap::new, toList()));
      outcome.verdicts.stream()
          .filter(v -> v.getTelescopeId() == telescope.id())
          .forEach(
              verdict -> {
                var due = waiting.subMap(Outcome.startNanos(verdict), Outcome.endNanos(verdict));
                due.values().forEach(events -> events.forEach(camera::hold));
                due.clear();
                camera.apply(verdict);
              });
    }
    return dropped;
  }

  /** The stretches follow each other exactly, and one that is decided has judged all it holds. */
  static void verdictsTile(Night night, Outcome outcome, int telescopeId) {
    List<Verdict> verdicts = outcome.verdictsOf(telescopeId);
    assertThat(verdicts).isNotEmpty();
    long[] stamps =
        night.sent.stream()
            .filter(t -> t.telescopeId() == telescopeId && !t.busy())
            .mapToLong(SentTrigger::taiNanos)
            .sorted()
            .toArray();
    int next = 0;
    for (int i = 0; i < verdicts.size(); i++) {
      Verdict verdict = verdicts.get(i);
      if (i > 0) {
        assertThat(Outcome.startNanos(verdict))
            .as("start of %s", verdict)
            .isEqualTo(Outcome.endNanos(verdicts.get(i - 1)));
      }
      int held = 0;
      for (; next < stamps.length && stamps[next] < Outcome.endNanos(verdict); next++) {
        held += stamps[next] >= Outcome.startNanos(verdict) ? 1 : 0;
      }
      if (!verdict.getKeepAll()) {
        assertThat(verdict.getReadoutCount()).as("triggers judged by %s", verdict).isEqualTo(held);
      }
    }
  }

  /** Shows the first difference, not two long lists. */
  static <T> void same(String what, List<T> actual, List<T> expected) {
    for (int i = 0; i < Math.min(actual.size(), expected.size()); i++) {
      if (!actual.get(i).equals(expected.get(i))) {
        assertThat(actual.get(i)).as("%s, number %d", what, i).isEqualTo(expected.get(i));
      }
    }
    assertThat(actual.size()).as("how many %s", what).isEqualTo(expected.size());
  }
}
