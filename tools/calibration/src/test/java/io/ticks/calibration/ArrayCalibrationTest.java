package io.ticks.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArrayCalibrationTest {
  private static final long START = 1_750_000_000_000_000_000L;
  private static final int PHYSICS = 1;
  private static final DoubleUnaryOperator RIGHT = second -> 0;

  private final SplittableRandom random = new SplittableRandom(5);
  private final TriggerSample sample = new TriggerSample();
  private final List<String> said = new ArrayList<>();
  private double jitterNanos = 2;
  private boolean pulser;

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 10, -300, 5000})
  void aDriftIsNamedWithItsRateAndGivesNoDelay(double nanosPerSecond) {
    showers(170, RIGHT, second -> 5000 + nanosPerSecond * second);
    noise(100, 1, 2);

    assertThat(succeeds(2)).isFalse();
    assertThat(figure("not constant: it drifts by (\\S+) ns/s"))
        .isCloseTo(nanosPerSecond, within(Math.abs(nanosPerSecond) / 30));
    assertThat(said).noneMatch(line -> line.contains("+/-") || line.contains("spread"));
  }

  @ParameterizedTest
  @CsvSource({"45, 8", "45, 500", "30, 118800", "5, -5000000", "56, 40"})
  void aStepIsNamedWithItsSizeAndTime(int atSecond, long nanos) {
    showers(170, RIGHT, second -> 5000 + (second < atSecond ? 0 : nanos));
    noise(100, 1, 2);

    assertThat(succeeds(2)).isFalse();
    assertThat(figure("not constant: it steps by (\\S+) ns")).isCloseTo(nanos, within(1.0));
    assertThat(figure("at about (\\S+) s")).isCloseTo(atSecond, within(0.2));
  }

  @Test
  void aStepInAGapIsGivenTheGapsEnds() {
    DoubleUnaryOperator paused = second -> second > 20.5 && second < 29.5 ? Double.NaN : 0;
    showers(100, paused, second -> paused.applyAsDouble(second) + (second < 25 ? 0 : 90));

    assertThat(succeeds(2)).isFalse();
    assertThat(said.toString()).contains("steps by +90 ns between 20 s and 30 s");
  }

  @Test
  void aJumpBeyondTheSearchIsNotPassedOver() {
    showers(100, RIGHT, second -> second < 45 ? 5000 : 1e9);

    assertThat(succeeds(2)).isFalse();
    assertThat(figure("is 5000 ns at .* between (\\S+) s and")).isCloseTo(45, within(4.0));
  }

  @Test
  void anOffsetThatIsNeitherLineNorStepIsListed() {
    showers(100, RIGHT, second -> 60 * Math.sin(second / 5));

    assertThat(succeeds(2)).isFalse();
    assertThat(figure("not constant: it is .* (\\S+) ns at 2[34]\\.\\d s")).isLessThan(-50);
  }

  @Test
  void aMovingClockIsToldFromTheOthersAndLeavesTheirDelaysRight() {
    showers(100, RIGHT, second -> second, second -> 700);

    assertThat(succeeds(3)).isFalse();
    assertThat(said)
        .anyMatch(line -> line.startsWith("telescope 2: the offset"))
        .anyMatch(line -> line.startsWith("telescope 3: 700 ns +/- 0.04 ns"));
  }

  @Test
  void aMovingFirstTelescopeGivesNoDelays() {
    showers(100, second -> second, RIGHT, second -> 700);

    assertThat(succeeds(3)).isFalse();
    assertThat(said)
        .filteredOn(line -> line.startsWith("telescope"))
        .singleElement()
        .asString()
        .contains("telescope 1: the offset", "put another telescope in the first row");
  }

  @Test
  void aHarmlessDriftWidensTheUncertainty() {
    jitterNanos = 5;
    showers(500, RIGHT, second -> 100 + second / 15);

    assertThat(succeeds(2)).isTrue();
    assertThat(figure("102 ns \\+/- (\\S+) ns")).isCloseTo(4 / Math.sqrt(12), within(0.2));
  }

  @Test
  void steadyClocksRaiseNoAlarmAtAnyRateOrJitter() {
    for (int seed = 0; seed < 10; seed++) {
      ArrayCalibrationTest run = new ArrayCalibrationTest();
      run.jitterNanos = random.nextDouble(25);
      run.showers(Math.exp(random.nextDouble(4)), RIGHT, second -> 900, second -> -77_000);
      run.noise(random.nextInt(60), 1, 2, 3);

      assertThat(run.succeeds(3)).as("run %d: %s", seed, run.said).isTrue();
    }
  }

  @Test
  void aCameraThatStopsOrBurstsIsNoMovingClock() {
    showers(100, RIGHT, second -> second < 30 ? 300 : Double.NaN);
    for (int i = 0; i < 3000; i++) {
      stamp(1, 10 + random.nextDouble(0.5), 0);
      stamp(2, 10 + random.nextDouble(0.5), 0);
    }

    assertThat(succeeds(2)).as("%s", said).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"100, 0, 0", "100, 3456789, 0", "100, 3456789, 2000", "1000, 5, 0", "1, 30000000, 0"})
  void periodicTriggersAreNamedAndDoNotHideTheShowers(int hertz, long phaseNanos, int noiseHertz) {
    showers(Math.min(30, hertz / 2.0), RIGHT, second -> 5000);
    pulses(hertz, 5000 + phaseNanos);
    noise(noiseHertz, 1, 2);

    assertThat(succeeds(2)).isTrue();
    assertThat(figure("telescope 2: (\\S+) ns \\+/-")).isCloseTo(5000, within(1.0));
    assertThat(figure("telescope 1: \\d+ triggers are periodic, at (\\S+) Hz")).isEqualTo(hertz);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPulserGivesTheJitterAndOnlyOnTheUsersWordTheDelay(boolean declared) {
    pulser = declared;
    pulses(1000, -12);

    assertThat(succeeds(2)).isEqualTo(declared);
    assertThat(figure("pair 1-2: mean (\\S+) ns")).isCloseTo(-12, within(0.05));
    assertThat(said.toString()).contains(declared ? "telescope 2: -12 ns" : "give --pulser");
  }

  @ParameterizedTest
  @CsvSource({"0.5, 0", "3, 0", "20, 0", "3, 5000"})
  void aPairHasItsMeanItsSpreadAndAHistogramOfAllItsCoincidences(double jitter, int noiseHertz) {
    jitterNanos = jitter;
    showers(100, RIGHT, second -> 40.5);
    noise(noiseHertz, 1, 2);

    assertThat(succeeds(2)).isTrue();
    // Each stamp is also rounded to a whole nanosecond.
    double spread = Math.sqrt(2 * (jitter * jitter + 1.0 / 12));
    assertThat(figure("spread (\\S+) ns")).isCloseTo(spread, within(spread / 25));
    assertThat(figure("mean (\\S+) ns")).isCloseTo(40.5, within(spread / 20));
    assertThat(figure("spread .* from (\\d+) coincidences")).isCloseTo(6000, within(40.0));
    int drawn =
        Pattern.compile("ns +(\\d+) #")
            .matcher(said.toString())
            .results()
            .mapToInt(row -> Integer.parseInt(row.group(1)))
            .sum();
    assertThat(drawn).isBetween(5990, 6100);
  }

  @Test
  void aRunThatIsTooLongIsSampledToItsEnd() {
    for (double second = 0; second < 60; second += random.nextDouble(8e-5)) {
      stamp(1, second, 0);
      stamp(2, second, second < 50 ? 100 : 200);
    }

    assertThat(succeeds(2)).isFalse();
    assertThat(figure("(\\d+) of the \\d{7} triggers are used")).isBetween(7e5, 1e6);
    assertThat(figure("steps by \\+100 ns \\D+(\\S+) s")).isCloseTo(50, within(4.0));
  }

  /**
   * A minute of showers. Each telescope has its offset at a second, which is NaN while it is off.
   */
  private void showers(double hertz, DoubleUnaryOperator... offsets) {
    for (int shower = 0; shower < 60 * hertz; shower++) {
      double second = random.nextDouble(60);
      for (int i = 0; i < offsets.length; i++) {
        stamp(i + 1, second, offsets[i].applyAsDouble(second));
      }
    }
  }

  private void pulses(int hertz, long secondsOffsetNanos) {
    for (int pulse = 0; pulse < 60 * hertz; pulse++) {
      stamp(1, (double) pulse / hertz, 0);
      stamp(2, (double) pulse / hertz, (double) secondsOffsetNanos);
    }
  }

  private void noise(int hertz, int... ids) {
    for (int i = 0; i < 60 * hertz; i++) {
      IntStream.of(ids).forEach(id -> stamp(id, random.nextDouble(60), 0));
    }
  }

  private void stamp(int id, double second, double offsetNanos) {
    if (!Double.isNaN(offsetNanos)) {
      long nanos = Math.round(second * 1e9 + offsetNanos + random.nextGaussian() * jitterNanos);
      sample.add(id, START + nanos, true, PHYSICS);
    }
  }

  private boolean succeeds(int telescopes) {
    Inet4Address address = (Inet4Address) InetAddress.getLoopbackAddress();
    TelescopeArray array =
        new TelescopeArray(
            IntStream.rangeClosed(1, telescopes)
                .mapToObj(id -> Telescope.of(id, address, 55_000 + id))
                .toList());
    var settings = new ArrayCalibration.Settings(null, 400, pulser, false);
    return ArrayCalibration.measure(array, sample, settings, said::add).succeeded();
  }

  private double figure(String pattern) {
    Matcher found = Pattern.compile(pattern).matcher(String.join("\n", said));
    assertThat(found.find()).as("%s in %s", pattern, said).isTrue();
    return Double.parseDouble(found.group(1));
  }
}
