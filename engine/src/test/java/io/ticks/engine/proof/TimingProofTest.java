package io.ticks.engine.proof;

import static io.ticks.engine.Fixtures.CORE;
import static io.ticks.engine.Fixtures.SLICE;
import static io.ticks.engine.proof.TimingProof.Standing.OPPOSED;
import static io.ticks.engine.proof.TimingProof.Standing.PROVEN;
import static io.ticks.engine.proof.TimingProof.Standing.UNSUPPORTED;
import static io.ticks.engine.proof.TimingProof.Standing.WAITING;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.Telescope;
import io.ticks.engine.Fixtures;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.engine.proof.TimingProof.Standing;
import io.ticks.engine.slice.Slice;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TimingProofTest {
  private static final long[] RIGHT = {0, 0, 0};
  private static final BitSet ALL = BitSet.valueOf(new long[] {0b111});
  private static final Rule RULE = new Rule(100, 2, Map.of(), Set.of(), null);

  private final List<Telescope> telescopes = Fixtures.telescopes(3);
  private final SplittableRandom random = new SplittableRandom(1);
  private TimingProof proof = new TimingProof(3, RULE.windowNanos(), Policy.DEFAULT);

  /** Adds slices in which all telescopes see each shower, so many nanoseconds late, and noise. */
  private List<Objection> add(long from, long to, int showers, int noise, long... lateNanos) {
    List<Objection> objections = new ArrayList<>();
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
      Slice slice = Fixtures.slice(telescopes, RULE, index, stamps);
      objections.add(
          proof.add(index, Fixtures.search(telescopes, RULE, slice).timeline(), ALL, true));
    }
    objections.removeIf(Objects::isNull);
    return objections;
  }

  private Standing standing(long slice) {
    return proof.standing(SLICE + slice, ALL);
  }

  private Stream<Standing> standings(long from, long to) {
    return LongStream.range(from, to).mapToObj(this::standing);
  }

  private byte[] snapshot() {
    VarintWriter snapshot = new VarintWriter();
    proof.checkpoint(snapshot);
    return snapshot.toArray();
  }

  @Test
  void aSliceNeedsProofTwiceOnEachSide() {
    add(0, 5, 50, 20, RIGHT);

    assertThat(standings(0, 5)).containsExactly(UNSUPPORTED, UNSUPPORTED, PROVEN, WAITING, WAITING);
  }

  @Test
  void twoClocksThatStepAMomentApartDoNotVouchForEachOther() {
    add(0, 10, 2, 2, RIGHT);
    add(10, 12, 2, 2, 0, 0, 1000);
    add(12, 15, 2, 2, 0, 1000, 1000);

    assertThat(standings(10, 15)).doesNotContain(PROVEN);
  }

  @Test
  void oneCoincidenceProvesNothingHoweverQuietTheCamerasAre() {
    add(0, 10, 1, 0, RIGHT);
    assertThat(standing(8)).isEqualTo(WAITING);
    add(10, 11, 1, 0, RIGHT);
    assertThat(standing(8)).isEqualTo(PROVEN);
  }

  @Test
  void chanceProvesNothingHoweverBusyTheyAre() {
    add(0, 40, 0, 8000, RIGHT);

    assertThat(standings(0, 40)).containsOnly(UNSUPPORTED);
  }

  @Test
  void aGlitchIsSeenEvenWhereChanceFillsItsGap() {
    add(0, 6, 6000, 2000, RIGHT);
    add(6, 7, 6000, 2000, 0, 1000, 0);
    add(7, 13, 6000, 2000, RIGHT);

    assertThat(standing(2)).isEqualTo(PROVEN);
    assertThat(standings(5, 8)).containsOnly(OPPOSED);
    assertThat(proof.blamed(SLICE + 6, ALL)).hasToString("[{1}]");
    assertThat(standing(10)).isEqualTo(PROVEN);
  }

  @Test
  void aFewCoincidencesOnEitherSideDoNotBridgeALongFault() {
    add(-3, 1, 2, 0, RIGHT);
    add(1, 41, 2, 0, 0, 1000, 0);
    add(41, 45, 2, 0, RIGHT);

    assertThat(standings(1, 41)).doesNotContain(PROVEN, WAITING);
  }

  @Test
  void norDoManyWhereChanceGivesEvenMoreInBetween() {
    add(-1, 1, 6000, 2000, RIGHT);
    add(1, 41, 6000, 2000, 0, 1000, 0);
    add(41, 43, 6000, 2000, RIGHT);

    assertThat(standings(1, 41)).doesNotContain(PROVEN);
  }

  @Test
  void aBurstOfNoiseRaisesNoAlarmAndProofGoesOn() {
    add(0, 8, 20, 5, RIGHT);
    assertThat(add(8, 9, 20, 5000, RIGHT)).noneMatch(objection -> objection.doubt().isAlarm());
    add(9, 25, 20, 5, RIGHT);

    assertThat(List.of(standing(5), standing(20))).containsOnly(PROVEN);
  }

  @Test
  void smallOffsetsThatAddUpToTheWindowsEdgeAreNoProof() {
    assertThat(add(0, 5, 50, 20, 0, 45, 90)).map(Objection::doubt).containsOnly(Doubt.OFF_CENTRE);
    assertThat(standing(2)).isEqualTo(OPPOSED);
  }

  @Test
  void proofFromLongAgoDoesNotCount() {
    add(-1, 1, 50, 20, RIGHT);
    add(161, 166, 50, 20, RIGHT);

    assertThat(standing(161)).isEqualTo(UNSUPPORTED);
    assertThat(standing(163)).isEqualTo(PROVEN);
  }

  @Test
  void slicesCountInTheOrderOfTheirTimeAndOutliveARestart() {
    add(2, 4, 50, 20, RIGHT);
    add(-1, 2, 50, 20, RIGHT);
    byte[] before = snapshot();
    proof = new TimingProof(3, RULE.windowNanos(), Policy.DEFAULT);
    proof.restore(new VarintReader(before), true);

    assertThat(standing(1)).isEqualTo(PROVEN);
    assertThat(snapshot()).isEqualTo(before);
  }

  @Test
  void itsStateDoesNotGrow() {
    add(0, 200, 5, 0, RIGHT);
    int bytes = snapshot().length;
    add(200, 600, 5, 0, RIGHT);

    assertThat(snapshot().length).isLessThan(bytes + 20);
    assertThat(standing(550)).isEqualTo(PROVEN);
  }
}
