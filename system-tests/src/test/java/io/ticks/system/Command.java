package io.ticks.system;

import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import io.ticks.cli.Ticks;
import io.ticks.system.harness.Eventually;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;

/** A {@code ticks} command that has run to its end in this JVM. */
public record Command(int status, String out, String err) {
  public static Command run(List<String> args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        assertTimeoutPreemptively(
            Eventually.PATIENCE,
            () ->
                Ticks.run(new PrintWriter(out), new PrintWriter(err), args.toArray(String[]::new)));
    return new Command(status, out.toString(), err.toString());
  }
}
