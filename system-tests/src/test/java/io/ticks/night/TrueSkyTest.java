package io.ticks.night;

import static java.util.stream.Collectors.averagingLong;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ticks.array.ArrayFile;
import io.ticks.array.InvalidFileException;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.Rule;
import io.ticks.simulator.Simulation;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.TruthRule;
import io.ticks.system.harness.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Holds the simulator's air showers against those of CTAO's own simulation. */
class TrueSkyTest {
  /** A shower's trigger: its telescope, and its time. */
  record Hit(int telescopeId, long nanos) {}

  static List<List<Hit>> ctaoShowers() throws IOException {
    return List.copyOf(
        Files.readAllLines(Checkout.data("simtel/showers.csv")).stream()
            .skip(1)
            .map(line -> line.split(",", -1))
            .collect(
                groupingBy(
                    cells -> Integer.valueOf(cells[0]),
                    mapping(
                        cells -> new Hit(Integer.parseInt(cells[3]), Long.parseLong(cells[4])),
                        toList())))
            .values());
  }

  static TelescopeArray layout(String site) throws InvalidFileException {
    return ArrayFile.read(Checkout.data("ctao-layouts/" + site + ".csv"));
  }

  static Scenario atCtaoRates(TelescopeArray array) {
    return new Scenario(array).trueSky().rateHz(Simulation.trueRateHz(array));
  }

  /** The showers of a second. Those that lit one telescope are marked as noise, and left out. */
  private static List<List<Hit>> showers(TelescopeArray array) {
    Simulation simulation = oneSecond(array);
    List<List<Hit>> showers = new ArrayList<>();
    simulation.track(
        TruthRule.window(Rule.DEFAULT.windowNanos()),
        found ->
            showers.add(
                found.triggers().stream()
                    .filter(t -> !t.isNoise())
                    .map(t -> new Hit(t.telescopeId(), t.trueNanos()))
                    .toList()));
    simulation.runToEnd();
    showers.removeIf(shower -> shower.size() < 2);
    return showers;
  }

  private static Simulation oneSecond(TelescopeArray array) {
    return new Simulation(
        atCtaoRates(array).duration(Duration.ofSeconds(1)), (board, nanos, bytes, length) -> {});
  }

  @Test
  void spreadsAndMultiplicitiesAreThoseOfCtao() throws IOException, InvalidFileException {
    List<List<Hit>> real = ctaoShowers();
    List<List<Hit>> ours = showers(layout("north"));
    // Kolmogorov and Smirnov's bound: 25 draws from our sky differ by more in one try of five.
    double bound = 1.07 / Math.sqrt(real.size());

    assertThat(distance(real, ours, TrueSkyTest::spanNanos)).isLessThan(bound);
    assertThat(distance(real, ours, List::size)).isLessThan(bound);
    assertThat(shareUpTo(ours, TrueSkyTest::spanNanos, 50)).isBetween(0.8, 0.95);
    assertThat(shareUpTo(ours, TrueSkyTest::spanNanos, 100)).isBetween(0.95, 0.998);
  }

  @Test
  void eachTypeHasItsRateAndAnOuterTelescopeFewPartners() throws InvalidFileException {
    TelescopeArray south = layout("south");
    Simulation simulation = oneSecond(south);
    simulation.runToEnd();
    Map<String, Double> hertz =
        south.telescopes().stream()
            .collect(
                groupingBy(
                    Telescope::type, averagingLong(t -> simulation.board(t.id()).stamped())));
    // A tenth of the triggers are noise.
    Map.of("LST", 3700.0, "MST", 4100.0, "SST", 350.0)
        .forEach(
            (type, rate) -> assertThat(0.9 * hertz.get(type)).isCloseTo(rate, withinPercentage(4)));

    Map<Integer, Integer> joined = new HashMap<>();
    showers(south).forEach(s -> s.forEach(hit -> joined.merge(hit.telescopeId(), 1, Integer::sum)));
    assertThat(joined.get(5)).as("the central MST's showers").isGreaterThan(3500);
    assertThat(joined.get(60)).as("an outer SST's showers").isBetween(30, joined.get(5) / 10);
  }

  private static long spanNanos(List<Hit> shower) {
    List<Long> times = shower.stream().map(Hit::nanos).toList();
    return Collections.max(times) - Collections.min(times);
  }

  /** The largest difference between the two cumulative distributions of a measure. */
  private static double distance(
      List<List<Hit>> real, List<List<Hit>> ours, ToLongFunction<List<Hit>> measure) {
    return real.stream()
        .mapToLong(measure)
        .flatMap(value -> LongStream.of(value - 1, value))
        .mapToDouble(v -> Math.abs(shareUpTo(real, measure, v) - shareUpTo(ours, measure, v)))
        .max()
        .orElseThrow();
  }

  private static double shareUpTo(
      List<List<Hit>> showers, ToLongFunction<List<Hit>> measure, long most) {
    return showers.stream().mapToLong(measure).filter(v -> v <= most).count()
        / (double) showers.size();
  }
}
