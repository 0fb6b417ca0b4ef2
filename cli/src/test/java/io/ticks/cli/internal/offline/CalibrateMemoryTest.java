package io.ticks.cli.internal.offline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.cli.Ticks;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CalibrateMemoryTest {
  @TempDir Path directory;

  @Test
  void moreTriggersThanTheHeapCouldHoldAreCalibrated() throws IOException, InterruptedException {
    Path array =
        Files.writeString(
            directory.resolve("array.csv"), "telescope_id,address\n1,127.0.0.1\n2,127.0.0.2\n");
    Path triggers = directory.resolve("triggers.csv");
    SplittableRandom random = new SplittableRandom(1);
    try (Writer rows = Files.newBufferedWriter(triggers)) {
      rows.write("telescope_id,tai_seconds,nanoseconds\n");
      long time = 0;
      for (int shower = 0; shower < 1_200_000; shower++) {
        time += 200 + random.nextInt(100_000);
        for (int id = 1; id <= 2; id++) {
          long stamp = time + 700L * id + random.nextInt(5);
          rows.write(id + "," + stamp / 1_000_000_000 + "," + stamp % 1_000_000_000 + "\n");
        }
      }
    }

    Process run =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx64m",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Ticks.class.getName(),
                "calibrate",
                triggers.toString(),
                "--array",
                array.toString())
            .redirectErrorStream(true)
            .start();

    assertThat(run.getInputStream())
        .asString(UTF_8)
        .contains("of the 2400000 triggers are used", "telescope 2: 700 ns +/- 0.01 ns");
    assertThat(run.waitFor()).isZero();
  }
}
