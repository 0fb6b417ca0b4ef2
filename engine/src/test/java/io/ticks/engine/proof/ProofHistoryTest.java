package io.ticks.engine.proof;

import static io.ticks.engine.Fixtures.CORE;
import static io.ticks.engine.Fixtures.SLICE;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.Telescope;
import io.ticks.engine.Fixtures;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ProofHistoryTest {
  private static final long[] RIGHT = {0, 0, 0};

  private final List<Telescope> telescopes = Fixtures.telescopes(3);
  private final PairCounter counter =
      new PairCounter(3, new Rule(100, 2, Map.of(), Set.of(), null), Policy.DEFAULT);
  private final SplittableRandom random = new SplittableRandom(1);
  private ProofHistory history = new ProofHistory(3, 100);

  /** Adds slices in which all telescopes see each shower, so many nanoseconds late, and noise. */
  private void add(long from, long to, int showers, int noise, long... lateNanos) {
    for (long index = SLICE + from; index < SLICE + to; index++) {
      long[] times = random.longs(showers, 10_000, CORE - 10_000).toArray();
      long[][] stamps =
          Arrays.stream(lateNanos)
              .mapToObj(
                  late ->
                      LongStream.concat(
                              Arrays.stream(times).map(time -> time + late),
                              random.longs(noise, 0, CORE))
                          .distinct()
                          .sorted()
                          .toArray())
              .toArray(long[][]::new);
      history.add(
          counter.count(
              index,
              Fixtures.search(
                      telescopes,
                      new Rule(100, 2, Map.of(), Set.of(), null),
                      Fixtures.slice(
                          telescopes, new Rule(100, 2, Map.of(), Set.of(), null), index, stamps))
                  .timeline()));
    }
  }

  private String prove(long slice) {
    Proof proof = history.prove(SLICE + slice, BitSet.valueOf(new long[] {0b111}));
    return proof.holds()
        ? "proven"
        : proof.mayCome() ? "waits" : proof.doubt() + " " + proof.groups();
  }

  @Test
  void aSliceNeedsProofTwiceOnEachSide() {
    add(0, 5, 50, 20, RIGHT);

    assertThat(LongStream.range(0, 5).mapToObj(this::prove))
        .containsExactly("APART [{1}, {2}]", "APART [{1}, {2}]", "proven", "waits", "waits");
  }

  @Test
  void twoClocksThatStepAMomentApartDoNotVouchForEachOther() {
    add(0, 10, 4, 2, RIGHT);
    add(10, 12, 4, 2, 0, 0, 1000);
    add(12, 15, 4, 2, 0, 1000, 1000);

    assertThat(prove(10)).isEqualTo("waits");
  }

  @Test
  void oneCoincidenceProvesNothingHoweverQuietTheCamerasAre() {
    add(0, 8, 1, 0, RIGHT);
    assertThat(prove(4)).isEqualTo("waits");

    add(8, 9, 1, 0, RIGHT);
    assertThat(prove(4)).isEqualTo("proven");
  }

  @Test
  void chanceProvesNothingHoweverBusyTheyAre() {
    add(0, 40, 0, 8000, RIGHT);

    assertThat(LongStream.range(0, 40).mapToObj(this::prove))
        .allMatch(proof -> proof.startsWith("APART"));
  }

  @Test
  void aGlitchIsSeenEvenWhereChanceFillsItsGap() {
    add(0, 5, 6000, 2000, RIGHT);
    add(5, 6, 6000, 2000, 0, 1000, 0);
    add(6, 12, 6000, 2000, RIGHT);

    assertThat(prove(2)).isEqualTo("proven");
    assertThat(LongStream.range(4, 7).mapToObj(this::prove)).containsOnly("INTERRUPTED [{1}]");
    assertThat(prove(9)).isEqualTo("proven");
  }

  @Test
  void aFewCoincidencesOnEitherSideDoNotBridgeALongFault() {
    add(-1, 1, 2, 0, RIGHT);
    add(1, 41, 2, 0, 0, 1000, 0);
    add(41, 43, 2, 0, RIGHT);

    assertThat(LongStream.range(1, 41).mapToObj(this::prove)).containsOnly("APART [{1}]");
  }

  @Test
  void norDoManyWhereChanceGivesEvenMoreInBetween() {
    add(-1, 1, 6000, 2000, RIGHT);
    add(1, 41, 6000, 2000, 0, 1000, 0);
    add(41, 43, 6000, 2000, RIGHT);

    assertThat(LongStream.range(1, 41).mapToObj(this::prove)).doesNotContain("proven");
  }

  @Test
  void aBurstOfNoiseIsNoGlitch() {
    add(0, 5, 20, 5, RIGHT);
    add(5, 6, 20, 5000, RIGHT);
    add(6, 10, 20, 5, RIGHT);

    assertThat(prove(5)).isEqualTo("proven");
  }

  @Test
  void smallOffsetsThatAddUpToTheWindowsEdgeAreNoProof() {
    add(0, 5, 50, 20, 0, 45, 90);

    assertThat(prove(2)).startsWith("OFF_CENTRE");
  }

  @Test
  void proofFromMoreThanTwoSecondsAwayDoesNotCount() {
    add(-1, 1, 50, 20, RIGHT);
    add(81, 86, 50, 20, RIGHT);

    assertThat(prove(81)).startsWith("APART");
    assertThat(prove(83)).isEqualTo("proven");
  }

  @Test
  void slicesCountInTheOrderOfTheirTimeAndOutliveARestart() {
    add(2, 4, 50, 20, RIGHT);
    add(-1, 2, 50, 20, RIGHT);
    VarintWriter snapshot = new VarintWriter();
    history.checkpoint(snapshot);
    history = new ProofHistory(3, 100);
    history.restore(new VarintReader(snapshot.toArray()), true);

    assertThat(prove(1)).isEqualTo("proven");
  }

  @Test
  void theHistoryIsBounded() {
    add(0, 500, 5, 0, RIGHT);
    VarintWriter snapshot = new VarintWriter();
    history.checkpoint(snapshot);

    assertThat(new VarintReader(snapshot.toArray()).next()).isEqualTo(200);
    assertThat(prove(450)).isEqualTo("proven");
  }
}
