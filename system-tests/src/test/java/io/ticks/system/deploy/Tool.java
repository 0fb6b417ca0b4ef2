package io.ticks.system.deploy;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.system.harness.Checkout;
import io.ticks.system.harness.Eventually;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Programs that are not ours, run from the top of the checkout. */
final class Tool {
  private Tool() {}

  /** Skips the test unless these programs are on the path. */
  static void require(String... programs) {
    for (String program : programs) {
      Checkout.require(
          Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
              .anyMatch(directory -> Files.isExecutable(Path.of(directory, program))),
          program + " is not installed; .ci/run installs it");
    }
  }

  /** The standard output of a command that has to succeed. */
  static String run(String... command) throws IOException, InterruptedException {
    Path out = Checkout.log("tool-output");
    Path err = Checkout.log("tool-errors");
    Process process =
        new ProcessBuilder(command)
            .directory(Checkout.ROOT.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      boolean succeeded =
          process.waitFor(Eventually.PATIENCE.toSeconds(), SECONDS) && process.exitValue() == 0;
      String output = Files.readString(out);
      assertThat(succeeded)
          .withFailMessage(
              "%s failed: %s%n%.2000s", String.join(" ", command), Files.readString(err), output)
          .isTrue();
      return output;
    } finally {
      process.destroyForcibly();
    }
  }
}
