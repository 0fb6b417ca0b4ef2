package io.ticks.system.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A program run as a user runs it, with its standard output and error kept apart. */
public final class Script implements AutoCloseable {
  private static final long PATIENCE_SECONDS = 600;

  private final Process process;
  private final Path out = Checkout.log("script-out");
  private final Path err = Checkout.log("script-err");

  /** Starts it in {@code directory}, with these variables added to the environment. */
  public Script(Path directory, Map<String, String> environment, Object... words)
      throws IOException {
    List<String> command = new ArrayList<>();
    for (Object word : words) {
      command.add(word.toString());
    }
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(directory.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    // No test may write to the user's own data directory.
    builder
        .environment()
        .put("XDG_DATA_HOME", directory.toAbsolutePath().resolve("data").toString());
    builder.environment().putAll(environment);
    process = builder.start();
    process.getOutputStream().close();
  }

  public String out() throws IOException {
    return Files.readString(out);
  }

  public String err() throws IOException {
    return Files.readString(err);
  }

  /** Waits until its standard output holds {@code text}. */
  public void awaitOut(String text) throws IOException {
    Eventually.await(text).until(() -> out().contains(text) || !process.isAlive());
    assertThat(out()).as(err()).contains(text);
  }

  public int awaitExit() throws InterruptedException, IOException {
    assertThat(process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS))
        .as("it ends: " + err())
        .isTrue();
    return process.exitValue();
  }

  /** Its {@code destroy} sends SIGTERM, and its {@code destroyForcibly} SIGKILL. */
  public ProcessHandle handle() {
    return process.toHandle();
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
