package io.ticks.cli.internal.cluster;

import io.ticks.array.TelescopeArray;
import io.ticks.client.Cluster;
import io.ticks.client.ConnectorSettings;
import io.ticks.connector.TicksSourceConnector;
import io.ticks.errors.InputException;
import io.ticks.schemas.internal.RecordForm;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.common.config.ConfigException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What the command line can change in the connector's configuration. */
public final class ConnectorOptions {
  @Option(
      names = "--bind-address",
      paramLabel = "IP",
      description =
          "The address on which to receive the boards' datagrams. Default: this host's on the boards'"
              + " network; for connector-config, 0.0.0.0 unless every board is on loopback.")
  private @Nullable String bindAddress;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Any other setting of the connector, such as buffer.bytes=400000000.")
  private Map<String, String> overrides = new LinkedHashMap<>();

  void receiver(String name) {
    if (name.isEmpty()) {
      throw new InputException("--receiver is empty; give a name, such as north.");
    }
    overrides.put("receiver", name);
  }

  /** The connector's configuration, checked as its worker will check it. */
  public Map<String, String> settings(
      TelescopeArray array,
      Cluster cluster,
      RecordForm form,
      CompressOption compress,
      boolean triggerTypes,
      Function<TelescopeArray, String> defaultAddress) {
    String given = overrides.getOrDefault("bind.address", bindAddress);
    String address = given != null ? given : defaultAddress.apply(array);
    try {
      Map<String, String> settings = ConnectorSettings.of(array, cluster, form, address);
      if (!triggerTypes) {
        settings.put("trigger.types", "false");
      }
      settings.putAll(compress.producerSettings("producer.override."));
      settings.putAll(overrides);
      new TicksSourceConnector().config().parse(settings);
      return settings;
    } catch (ConfigException e) {
      throw new InputException(e);
    }
  }
}
