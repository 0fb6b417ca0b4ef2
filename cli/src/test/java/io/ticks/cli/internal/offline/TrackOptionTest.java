package io.ticks.cli.internal.offline;

import static io.ticks.cli.CommandResult.ticks;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.cli.CommandResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code --track} and {@code --positions}, as the commands take them. */
class TrackOptionTest {
  private static final String CRAB = "--track 83.63308,22.01450 --site north";

  /** TAI second, altitude and azimuth of the Crab, from ERFA. */
  private static final double[][] SKY = {
    {1798156837, 79.85391, 129.63795},
    {1798164037, 69.34104, 255.94740},
    {1798171237, 43.12524, 274.14163}
  };

  @TempDir Path folder;

  @BeforeEach
  void writeShowersForTelescopesOneKilometreApart() throws IOException {
    Files.writeString(
        folder.resolve("a.csv"), "telescope_id,address,name\n1,127.0.0.1,A\n2,127.0.0.2,B\n");
    Files.writeString(
        folder.resolve("p.ecsv"),
        """
        # %ECSV 1.0
        # ---
        # datatype: [{name: name}, {name: x, unit: m}, {name: y, unit: km}, {name: z, unit: m}]
        name x y z
        A 0 0 0
        B 0 -1 0
        """);
    StringBuilder rows = new StringBuilder("telescope_id,tai_seconds,nanoseconds\n");
    SplittableRandom random = new SplittableRandom(1);
    for (double[] at : SKY) {
      double eastMetres = 1000 * Math.cos(Math.toRadians(at[1])) * Math.sin(Math.toRadians(at[2]));
      for (int i = 0; i < 40; i++) {
        long time = random.nextInt(10_000, 900_000_000);
        rows.append("1,%s,%s\n".formatted((long) at[0], time));
        rows.append("2,%s,%s\n".formatted((long) at[0], time - Math.round(eastMetres / 0.29972)));
      }
    }
    Files.writeString(folder.resolve("t.csv"), rows);
  }

  private CommandResult run(String command, String options) {
    List<Object> words = new ArrayList<>(List.of(command));
    if (command.startsWith("c")) {
      words.add(folder.resolve("t.csv"));
    }
    words.addAll(
        List.of("--array", folder.resolve("a.csv"), "--positions", folder.resolve("p.ecsv")));
    words.addAll(List.of(options.split(" ")));
    return ticks(words.toArray());
  }

  @Test
  void coincideFollowsTheTargetForFourHours() {
    assertThat(run("coincide", "--window 2ns " + CRAB).err()).contains("120 coincidences");
    assertThat(run("coincide", "--window 2ns --pointing 79.85391,129.63795").err())
        .contains(" 40 coincidences");
  }

  @Test
  void aSexagesimalTargetIsFollowedAndItsDirectionIsSaidOnce() {
    assertThat(run("coincide", "--window 2ns --track 05:34:31.94,+22:00:52.2 --site north").err())
        .contains("120 coincidences")
        .containsOnlyOnce("the target 83.63308,22.01450 is at altitude 79.85, azimuth 129.6");
  }

  @Test
  void calibrateKeepsAMovingTargetOutOfTheDelays() {
    CommandResult run = run("calibrate", CRAB.replace("north", "28.76217,-17.89203,2156"));
    assertThat(run.err()).containsPattern("telescope 2: 0 ns .* from 120 coincidences");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "coincide | --track 0,-89 --site north | below the horizon",
        "coincide | --track 0,-89 --site north --window 1ms | below the horizon",
        "calibrate | --track 0,89 --site -24.7,-70.3,2147 | below the horizon",
        "simulate | --track 0,89 --site south --duration 0s | below the horizon",
        "serve | --track 0,89 --site south --free-ports | below the horizon",
        "demo | --track 0,89 --site south --free-ports --duration 0s | below the horizon",
        "coincide | --track 83,22 | needs --site",
        "coincide | --site north | only for tracking",
        "coincide | --track 83,22 --site north --pointing 70,0 | cannot go with",
        "coincide | --track 5h64m,22 --site north | in degrees",
        "coincide | --track 22,183 --site north | declination 183.0",
        "coincide | --track 83,22 --site east | is not north, south",
        "coincide | --track 83,22 --site 128,17,0 | latitude 128.0"
      })
  void aTargetThatCannotBeFollowedIsRefused(String command, String options, String cause) {
    CommandResult run = run(command, options);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(cause);
    assertThat(run.out()).doesNotContain("2026");
  }
}
