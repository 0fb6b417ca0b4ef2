package io.ticks.conversion;

import static io.ticks.conversion.OldNight.START_MILLIS;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.conversion.OldNight.Sent;
import io.ticks.conversion.OldTriggers.Row;
import io.ticks.schemas.internal.codec.LogEntry;
import io.ticks.schemas.internal.codec.LogSegment;
import io.ticks.schemas.internal.codec.TriggerCursor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LogJoinTest {
  private static final StreamId ONE = new StreamId(5, "", 1);

  private final OldNight night = new OldNight();

  static IntStream seeds() {
    return IntStream.range(0, 40);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void eachStoredTriggerComesOnceAndOnlyWholeSegmentsAreCalledWhole(int seed) {
    Random random = new Random(seed);
    int triggersFrom = random.nextBoolean() ? 0 : random.nextInt(120);
    int progressFrom = random.nextBoolean() ? 0 : random.nextInt(120);
    int widenedAt = random.nextInt(300);
    Map<StreamId, List<Row>> stored = new HashMap<>();
    List<List<Object>> whole = new ArrayList<>();
    long gone = 0;
    for (int tick = 0; tick < 400; tick++) {
      for (int place = 0; place < 6; place++) {
        // Receiver a is killed before its last progress records, and is back after two seconds.
        boolean a = place < 3;
        if (a && tick >= 200 && tick < 300) {
          continue;
        }
        int id = 1 + place % 3;
        StreamId stream = new StreamId(a && tick >= 300 ? 9 : 5, a ? "a" : "b", id);
        Sent sent = night.segment(stream, START_MILLIS + 20L * tick, random.nextInt(4), "1-3");
        int size = sent.rows().size();
        int from = tick < triggersFrom ? size : tick == triggersFrom ? size / 2 : 0;
        boolean closed = tick >= progressFrom && !(a && tick > 196 && tick < 200);
        for (int copies = random.nextInt(20) == 0 ? 2 : 1; copies > 0; copies--) {
          night.storeTriggers(sent, from, (a ? 0 : 10) + id % (tick < widenedAt ? 1 : 3), true);
          if (closed) {
            night.storeProgress(sent, id % (tick < widenedAt ? 2 : 5));
          }
        }
        stored
            .computeIfAbsent(stream, key -> new ArrayList<>())
            .addAll(sent.rows().subList(from, size));
        gone += closed ? from : 0;
        if (closed && from == 0) {
          whole.add(List.of(stream, sent.progress().getArrivalMs(), size));
        }
      }
    }
    LogJoin join = night.convert();

    Map<StreamId, List<Row>> logged = new HashMap<>();
    List<List<Object>> calledWhole = new ArrayList<>();
    for (int i = 0; i < night.log.size(); i++) {
      LogEntry entry = night.log.get(i);
      for (LogSegment segment : entry.segments()) {
        StreamId stream = new StreamId(entry.session(), entry.receiver(), segment.telescopeId());
        logged.computeIfAbsent(stream, key -> new ArrayList<>()).addAll(rows(segment));
        if (!segment.incomplete()) {
          calledWhole.add(List.of(stream, segment.arrivalMillis(), segment.triggers()));
          assertThat(night.timestamps.get(i) - segment.arrivalMillis()).isBetween(0L, 20L);
        }
      }
    }
    assertThat(logged).isEqualTo(stored);
    assertThat(calledWhole).hasSameSizeAs(whole);
    assertThat(new HashSet<>(calledWhole)).isEqualTo(new HashSet<>(whole));
    assertThat(join.gone).isEqualTo(gone);
    assertThat(join.triggers).isEqualTo(stored.values().stream().mapToLong(List::size).sum());
    assertThat(night.log.stream().filter(e -> e.receiver().equals("a")).map(LogEntry::session))
        .isSorted();
  }

  private static List<Row> rows(LogSegment segment) {
    List<Row> rows = new ArrayList<>();
    for (TriggerCursor c = segment.cursor(); c.next(); ) {
      rows.add(
          new Row(
              segment.arrivalMillis(),
              c.stampNanos(),
              c.timeValid(),
              c.secondUncertain(),
              c.busy(),
              c.readoutCounter(),
              c.busyCounter(),
              c.ppsCounter(),
              c.clockCounter(),
              c.bunchCounter(),
              c.spi()));
    }
    return rows;
  }

  @Test
  void aReceiverThatWasAMinuteBehindKeepsItsSegments() {
    StreamId late = new StreamId(5, "b", 1);
    for (int second = 0; second < 120; second++) {
      night.store(night.segment(ONE, START_MILLIS + 1000L * second, 2, "1"));
      for (int own = second == 60 ? 1 : second; own <= second; own++) {
        if (second == 0 || second >= 60) {
          Sent sent = night.segment(late, START_MILLIS + 1000L * own, 2, "1");
          night.storeTriggers(sent, 0, 1, true);
          night.storeProgress(sent, 0);
        }
      }
    }
    LogJoin join = night.convert();

    assertThat(List.of(join.triggers, join.loose, join.gone)).containsExactly(480L, 0L, 0L);
  }

  @Test
  void triggersWhoseProgressHasExpiredDoNotWaitForTheEnd() {
    for (int tick = 0; tick < 500; tick++) {
      night.storeTriggers(night.segment(ONE, START_MILLIS + 20L * tick, 2, "1"), 0, 0, true);
    }
    LogJoin join = night.join();
    join.runUntil(START_MILLIS + 5000);

    assertThat(join.loose).isBetween(380L, 502L);
  }

  @Test
  void theTriggersOfASessionThatWroteTheLogAreNotAddedAgain() {
    Sent sent = night.segment(ONE, START_MILLIS, 3, "1");
    night.storeTriggers(sent, 0, 0, true);
    LogJoin join = night.join();
    join.know(
        new LogEntry(5, "", "1", true, List.of(LogSegment.of(sent.progress(), true, new byte[3]))));
    join.runUntil(Long.MAX_VALUE);

    assertThat(night.log).isEmpty();
  }

  @Test
  void theListOfTelescopesIsPutTogetherAndMissingClassesAreNoticed() {
    night.store(night.segment(ONE, START_MILLIS, 1, "1,3"));
    Sent sent = night.segment(ONE, START_MILLIS + 20, 1, "4-6");
    night.storeTriggers(sent, 0, 0, false);
    night.storeProgress(sent, 0);
    night.convert();

    assertThat(night.log.get(1).telescopes()).isEqualTo("1,3-6");
    assertThat(night.log.get(1).triggerTypes()).isFalse();
  }
}
