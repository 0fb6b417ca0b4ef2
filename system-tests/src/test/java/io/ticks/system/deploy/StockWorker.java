package io.ticks.system.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.stack.ConnectRest;
import io.ticks.stack.Ports;
import io.ticks.system.harness.Checkout;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;

/**
 * Kafka's Connect worker in a process with none of our jars, and the plugin zip on its plugin path.
 */
final class StockWorker implements AutoCloseable {
  private final Path log;
  private final ConnectRest rest = new ConnectRest("http://127.0.0.1:" + Ports.free());
  private final Process process;

  /**
   * Starts it, and does not wait for it.
   *
   * @param age {@code oldest} or {@code newest}, a directory of {@code system-tests/workers}
   * @param extra worker settings, with at least {@code bootstrap.servers}
   */
  StockWorker(String age, Path directory, Map<String, String> extra) throws IOException {
    Path home = Checkout.ROOT.resolve("system-tests/workers");
    String classPath = Files.readString(home.resolve(age + "/target/classpath.txt")).strip();
    assertThat(classPath.split(File.pathSeparator, -1))
        .extracting(jar -> Path.of(jar).getFileName().toString())
        .noneMatch(jar -> jar.startsWith("ticks") || jar.startsWith("avro"));
    log = Checkout.log(age + "-stock-worker");
    process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx512m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Dlog4j.configuration=" + home.resolve("oldest/log4j.properties").toUri(),
                "-Dlog4j2.configurationFile=" + home.resolve("newest/log4j2.properties").toUri(),
                "-cp",
                classPath,
                "org.apache.kafka.connect.cli.ConnectDistributed",
                writeSettings(age, directory, extra).toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
  }

  private Path writeSettings(String age, Path directory, Map<String, String> extra)
      throws IOException {
    Path pluginPath = Files.createTempDirectory(directory, "plugins");
    PluginZip.unzip(pluginPath);
    Properties settings = new Properties();
    settings.put("listeners", rest.url());
    settings.put("group.id", "stock-" + age);
    settings.put("plugin.path", pluginPath.toString());
    settings.put("plugin.discovery", "service_load");
    settings.put("key.converter", "org.apache.kafka.connect.json.JsonConverter");
    settings.put("value.converter", "org.apache.kafka.connect.json.JsonConverter");
    settings.put("offset.flush.interval.ms", "1000");
    for (String store : List.of("config", "offset", "status")) {
      settings.put(store + ".storage.topic", "stock-" + age + "-" + store);
      settings.put(store + ".storage.replication.factor", "1");
    }
    settings.put("offset.storage.partitions", "1");
    settings.putAll(extra);
    Path file = Files.createTempFile(directory, "worker", ".properties");
    try (OutputStream out = Files.newOutputStream(file)) {
      settings.store(out, null);
    }
    return file;
  }

  /** Its REST API, once that answers. */
  ConnectRest rest() throws InterruptedException {
    rest.awaitHealthy(
        () -> assertThat(process.isAlive()).as("the worker is alive; see %s", log).isTrue());
    return rest;
  }

  String output() throws IOException {
    return Files.readString(log);
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
