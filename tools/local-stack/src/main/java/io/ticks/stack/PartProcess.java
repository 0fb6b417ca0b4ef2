package io.ticks.stack;

import io.ticks.errors.FailureException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.TimeUnit;

/**
 * One part of the stack in a JVM of its own, on this JVM's class path and with a 512 MiB heap. It
 * cannot outlive this JVM.
 */
public final class PartProcess implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final List<String> JVM_OPTIONS =
      List.of("-Xmx512m", "-XX:+UseSerialGC", "-XX:+ExitOnOutOfMemoryError");

  private final Process process;
  private final Path log;

  private PartProcess(Process process, Path log) {
    this.process = process;
    this.log = log;
  }

  /**
   * Starts a main class, and does not wait for it.
   *
   * @param log takes its standard output and error
   * @param jvmOptions override the defaults
   */
  public static PartProcess start(
      Path log, List<String> jvmOptions, String mainClass, List<String> args) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(JVM_OPTIONS);
    command.addAll(jvmOptions);
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(ChildMain.class.getName(), mainClass));
    command.addAll(args);
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(Redirect.to(log.toFile()));
    return new PartProcess(builder.start(), log);
  }

  /** Starts Kafka's broker as {@link LocalBroker#start} does. Clients wait until it listens. */
  public static PartProcess broker(
      Path log, List<String> jvmOptions, Path directory, int port, Map<String, String> extra)
      throws IOException {
    Path settings = save(LocalBroker.prepare(directory, port, extra), log);
    return start(log, jvmOptions, KafkaNode.class.getName(), List.of(settings.toString()));
  }

  /** Starts a Connect worker as {@link LocalWorker#start} does. See {@link #awaitWorker}. */
  public static PartProcess worker(
      Path log,
      List<String> jvmOptions,
      String bootstrapServers,
      int port,
      Map<String, String> extra)
      throws IOException {
    Path settings = save(LocalWorker.settings(bootstrapServers, port, extra), log);
    String mainClass = "org.apache.kafka.connect.cli.ConnectDistributed";
    return start(log, jvmOptions, mainClass, List.of(settings.toString()));
  }

  private static Path save(Map<String, String> settings, Path log) throws IOException {
    Properties properties = new Properties();
    properties.putAll(settings);
    Path file = log.resolveSibling(log.getFileName() + ".properties");
    try (OutputStream out = Files.newOutputStream(file)) {
      properties.store(out, null);
    }
    return file;
  }

  /** Waits until the worker in this process takes requests on {@code port}. */
  public ConnectRest awaitWorker(int port) throws InterruptedException {
    ConnectRest rest = new ConnectRest(LocalWorker.url(port));
    rest.awaitHealthy(this::requireAlive);
    return rest;
  }

  /** Waits until it has printed {@code text}, such as {@code ready}. */
  public void awaitOutput(String text) throws InterruptedException {
    Polling.until(
        "'" + text + "' in " + log,
        PATIENCE,
        () -> {
          if (output().contains(text)) {
            return true;
          }
          requireAlive();
          return false;
        });
  }

  /** All that it has printed. */
  public String output() {
    try {
      return new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public ProcessHandle handle() {
    return process.toHandle();
  }

  /** Waits for it to end by itself, and gives its exit status. */
  public int awaitExit() throws InterruptedException {
    if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
      kill();
      throw new FailureException("process " + process.pid() + " did not end; see " + log);
    }
    return process.exitValue();
  }

  /** Sends SIGTERM, and gives its exit status. */
  public int terminate() throws InterruptedException {
    // Process.destroy() would also cut the tether.
    handle().destroy();
    return awaitExit();
  }

  /** Sends SIGKILL, and waits until it has gone. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  private void requireAlive() {
    if (!process.isAlive()) {
      throw new FailureException(
          "process "
              + process.pid()
              + " ended with status "
              + process.exitValue()
              + "; see "
              + log);
    }
  }

  /** Kills it, if it still runs. */
  @Override
  public void close() {
    kill();
  }
}
