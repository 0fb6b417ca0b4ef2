package io.ticks.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.schemas.Trigger;
import io.ticks.schemas.internal.codec.LogEntry;
import io.ticks.schemas.internal.codec.LogSegment;
import io.ticks.schemas.internal.codec.TriggerPacker;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SeenTriggersTest {
  private record Sent(long count, long nanos) {}

  private final SeenTriggers seen = new SeenTriggers();
  private final Map<String, Long> sequences = new HashMap<>();
  private final List<Sent> passed = new ArrayList<>();

  /** The counter wraps, one stamp is wild, the clock goes back, and the board is reset. */
  private static List<Sent> night() {
    List<Sent> sent = new ArrayList<>();
    long count = (1L << 32) - 500;
    long nanos = 1_750_000_000_000_000_000L;
    for (int i = 0; i < 5000; i++) {
      count = i == 3000 ? 1 : (count + 1) & 0xFFFF_FFFFL;
      nanos += i == 2000 ? -700_000_500 : 1_000_000;
      sent.add(new Sent(count, i == 1000 ? nanos + 7_200_000_000_000L : nanos));
    }
    return sent;
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 7, 1500, 5000})
  void eachTriggerThatEitherReceiverHasPassesOnceHoweverFarOneLags(int lag) {
    SplittableRandom random = new SplittableRandom(lag);
    List<Sent> sent = night();
    Set<Sent> published = new HashSet<>();
    Map<String, List<Sent>> open = Map.of("a", new ArrayList<>(), "b", new ArrayList<>());
    for (int i = 0; i <= sent.size() + lag; i++) {
      for (String receiver : List.of("a", "b")) {
        int at = receiver.equals("a") ? i : i - lag;
        if (at >= 0 && at < sent.size() && random.nextInt(30) != 0) {
          published.add(sent.get(at));
          open.get(receiver).add(sent.get(at));
        }
        if (random.nextInt(20) == 0 || at == sent.size()) {
          LogEntry entry = entry(receiver, open.get(receiver));
          open.get(receiver).clear();
          for (int sends = random.nextInt(1, 3); sends > 0; sends--) {
            take(entry);
          }
        }
      }
    }

    assertThat(passed).hasSameSizeAs(published);
    assertThat(new HashSet<>(passed)).isEqualTo(published);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "a,b"})
  void aCaptureThatIsReplayedTwicePassesTwice(String receivers) {
    List<Sent> capture = night().subList(0, 100);
    for (int replay = 0; replay < 2; replay++) {
      for (String receiver : receivers.split(",", -1)) {
        take(entry(receiver, capture));
      }
    }

    assertThat(passed).isEqualTo(Stream.concat(capture.stream(), capture.stream()).toList());
  }

  @Test
  void aTriggerThatFillsAGapKeepsItsSequenceAndItsPlaceInItsBunch() {
    List<Sent> sent = night().subList(0, 5);
    take(entry("a", sent.subList(0, 3)));
    LoggedSegment filling = take(entry("b", sent));

    assertThat(filling.records()).map(Trigger::getSequence).containsExactly(3L, 4L);
    assertThat(List.of(filling.placeInBunch(0), filling.placeInBunch(1))).containsExactly(3, 4);
  }

  private LogEntry entry(String receiver, List<Sent> sent) {
    long first = sent.isEmpty() ? 0 : sent.get(0).nanos();
    long last = sent.isEmpty() ? 0 : sent.get(sent.size() - 1).nanos();
    TriggerPacker packer = new TriggerPacker().begin(first);
    sent.forEach(each -> packer.add(each.nanos(), true, false, false, each.count(), 0, 0, 0, 9, 1));
    long end = sequences.merge(receiver, (long) sent.size(), Long::sum);
    LogSegment segment =
        new LogSegment(
            1,
            end,
            sent.size(),
            1,
            1,
            first,
            last,
            false,
            false,
            false,
            true,
            -1,
            0,
            false,
            packer.toArray());
    return new LogEntry(1, receiver, "1", true, List.of(segment));
  }

  private LoggedSegment take(LogEntry entry) {
    LoggedSegment logged = new LoggedSegment(entry, entry.segments().get(0), 0, 0);
    if (seen.sift(logged)) {
      for (int i = 0; i < logged.size(); i++) {
        passed.add(new Sent(logged.readoutCounter(i), logged.stampNanos(i)));
      }
    }
    return logged;
  }
}
