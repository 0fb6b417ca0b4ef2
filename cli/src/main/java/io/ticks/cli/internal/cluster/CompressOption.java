package io.ticks.cli.internal.cluster;

import java.util.Map;
import java.util.TreeMap;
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
    return compress
        ? new TreeMap<>(
            Map.of(prefix + "compression.type", "zstd", prefix + "compression.zstd.level", "1"))
        : Map.of();
  }
}
