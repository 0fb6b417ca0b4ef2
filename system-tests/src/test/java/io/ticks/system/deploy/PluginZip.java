package io.ticks.system.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.connector.TicksSourceConnector;
import io.ticks.system.harness.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** The plugin as the build has packaged it. */
final class PluginZip {
  static final String VERSION = new TicksSourceConnector().version();

  private static final String NAME = "ticks-kafka-connector-" + VERSION;

  private PluginZip() {}

  /** Gives the plugin's own directory within {@code pluginPath}. */
  static Path unzip(Path pluginPath) throws IOException {
    try (ZipFile zip =
        new ZipFile(Checkout.ROOT.resolve("connector/target/" + NAME + ".zip").toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        assertThat(entry.getName()).startsWith(NAME + "/").doesNotContain("..");
        if (!entry.isDirectory()) {
          Path file = pluginPath.resolve(entry.getName());
          Files.createDirectories(file.getParent());
          Files.copy(zip.getInputStream(entry), file);
        }
      }
    }
    return pluginPath.resolve(NAME);
  }
}
