package io.ticks.system.flink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ticks.system.harness.Checkout;
import io.ticks.system.harness.Eventually;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The {@code SqlRunner} of {@code system-tests/flink}, in a JVM with none of our jars. */
final class FlinkProcess implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Path changes = Checkout.log("flink-results");
  private final Path errors = Checkout.log("flink-errors");
  private final Process process;

  /** Starts to run these scripts in turn, so only the last may have a query that never ends. */
  FlinkProcess(Path directory, List<String> scripts) throws IOException {
    Path built = Checkout.ROOT.resolve("system-tests/flink/target");
    String jars = Files.readString(built.resolve("classpath.txt")).strip();
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx1g",
                "-Dfile.encoding=UTF-8",
                "-Dstdout.encoding=UTF-8",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + directory,
                "-cp",
                built.resolve("test-classes") + File.pathSeparator + jars,
                "io.ticks.flink.SqlRunner"));
    for (String script : scripts) {
      command.add(
          Files.writeString(Files.createTempFile(directory, "", ".sql"), script).toString());
    }
    process =
        new ProcessBuilder(command)
            .redirectOutput(changes.toFile())
            .redirectError(errors.toFile())
            .start();
  }

  /** Waits until so many scripts have ended. */
  void awaitScripts(int count) {
    Eventually.await(count + " scripts to end")
        .until(() -> lines().stream().filter(line -> line.startsWith("{\"ended")).count() >= count);
  }

  /** A query's present result. Queries are counted from 0, through all the scripts. */
  List<JsonNode> rows(int query) throws IOException {
    List<JsonNode> rows = new ArrayList<>();
    for (String line : lines()) {
      JsonNode change = JSON.readTree(line);
      if (change.path("query").asInt(-1) != query) {
        continue;
      }
      if (change.get("added").asBoolean()) {
        rows.add(change.get("row"));
      } else {
        assertThat(rows.remove(change.get("row"))).as("%s takes back a row", line).isTrue();
      }
    }
    return rows;
  }

  private List<String> lines() throws IOException {
    if (!process.isAlive()) {
      throw new IllegalStateException("Flink failed: " + Files.readString(errors));
    }
    byte[] bytes = Files.readAllBytes(changes);
    String text = new String(bytes, UTF_8);
    return text.substring(0, text.lastIndexOf('\n') + 1).lines().toList();
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
