package io.ticks.client;

import io.ticks.array.TelescopeArray;
import io.ticks.schemas.internal.RecordForm;
import io.ticks.schemas.internal.registry.ConfluentSettings;
import io.ticks.schemas.internal.registry.WireFormats;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The connector's whole configuration for an array. */
public final class ConnectorSettings {
  private ConnectorSettings() {}

  /** The settings in the order in which to print them. The caller may change the map. */
  public static Map<String, String> of(
      TelescopeArray array, Cluster cluster, RecordForm form, String bindAddress) {
    Map<String, String> settings = new LinkedHashMap<>();
    settings.put("connector.class", "io.ticks.connector.TicksSourceConnector");
    settings.put("tasks.max", "1");
    settings.put(
        "boards",
        array.telescopes().stream()
            .map(board -> board.id() + "@" + board.address().getHostAddress() + ":" + board.port())
            .collect(Collectors.joining(",")));
    settings.put("bind.address", bindAddress);
    settings.put("topic.prefix", cluster.topics().prefix());
    settings.put("batches", String.valueOf(form == RecordForm.BATCHES));
    if (form == RecordForm.COMPACT) {
      settings.put("compact", "true");
    }
    settings.putAll(ConverterSettings.of(cluster.properties()));
    settings.putAll(ConnectorDefaults.settings());
    String replicas = cluster.properties().get("replication.factor");
    if (replicas != null) {
      settings.put("topic.creation.default.replication.factor", replicas);
    }
    return settings;
  }

  /** A sentence on the registry settings that the connector's converter will not act on. */
  public static Optional<String> unsupported(Cluster cluster) {
    return WireFormats.selectsConfluent(cluster.properties())
        ? Optional.empty()
        : ConfluentSettings.unsupported(cluster.properties());
  }
}
