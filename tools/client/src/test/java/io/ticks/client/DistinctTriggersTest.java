package io.ticks.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.schemas.Trigger;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DistinctTriggersTest {
  private record Sent(long count, long nanos) {
    Trigger from(String receiver) {
      Trigger trigger = new Trigger();
      trigger.setTelescopeId(1);
      trigger.setReadoutCounter(count & 0xFFFF_FFFFL);
      trigger.setTaiSeconds(nanos / 1_000_000_000);
      trigger.setNanoseconds((int) (nanos % 1_000_000_000));
      trigger.setReceiver(receiver);
      return trigger;
    }
  }

  /** The counter wraps, one stamp is wild, the clock goes back, and the board is reset. */
  private static List<Sent> night() {
    List<Sent> sent = new ArrayList<>();
    long count = (1L << 32) - 500;
    long nanos = 1_750_000_000_000_000_000L;
    for (int i = 0; i < 5000; i++) {
      count = i == 3000 ? 1 : count + 1;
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
    DistinctTriggers distinct = new DistinctTriggers();
    Set<Sent> published = new HashSet<>();
    List<Sent> passed = new ArrayList<>();
    for (int i = 0; i < sent.size() + lag; i++) {
      for (String receiver : List.of("a", "b")) {
        int at = receiver.equals("a") ? i : i - lag;
        if (at >= 0 && at < sent.size() && random.nextInt(30) != 0) {
          published.add(sent.get(at));
          if (distinct.isNew(sent.get(at).from(receiver))) {
            passed.add(sent.get(at));
          }
        }
      }
    }

    assertThat(passed).hasSameSizeAs(published);
    assertThat(new HashSet<>(passed)).isEqualTo(published);
  }

  @Test
  void theRecordsOfALoneConnectorAllPass() {
    DistinctTriggers distinct = new DistinctTriggers();
    Trigger trigger = new Sent(1, 1).from("");

    assertThat(List.of(distinct.isNew(trigger), distinct.isNew(trigger))).containsOnly(true);
  }
}
