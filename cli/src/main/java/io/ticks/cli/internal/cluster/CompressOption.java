package io.ticks.cli.internal.cluster;

import java.util.Map;
import picocli.CommandLine.Option;

/** {@code --compress}. */
public final class CompressOption {
  @Option(
      names = "--compress",
      description =
          "Compress what is published, with zstd. It saves disk and network, and costs CPU.")
  private boolean compress;

  /** What a producer needs for it, each key with this prefix. */
  Map<String, String> producerSettings(String prefix) {
    return compress ? Map.of(prefix + "compression.type", "zstd") : Map.of();
  }
}
