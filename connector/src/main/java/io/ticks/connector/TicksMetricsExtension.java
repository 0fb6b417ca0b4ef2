package io.ticks.connector;

import io.ticks.metrics.MetricsServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigDef.Importance;
import org.apache.kafka.common.config.ConfigDef.Range;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.rest.ConnectRestExtension;
import org.apache.kafka.connect.rest.ConnectRestExtensionContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Serves the boards' metrics to Prometheus while the worker runs. Name it in the worker's {@code
 * rest.extension.classes}.
 *
 * <p>It has a port of its own: whoever can reach the worker's REST API can read every connector's
 * secrets, and that API's framework differs between Connect 3 and 4.
 */
public final class TicksMetricsExtension implements ConnectRestExtension {
  private static final Logger LOG = LoggerFactory.getLogger(TicksMetricsExtension.class);
  private static final String BIND = "ticks.metrics.bind";
  private static final String PORT = "ticks.metrics.port";
  private static final ConfigDef SETTINGS =
      new ConfigDef()
          .define(
              BIND,
              ConfigDef.Type.STRING,
              "127.0.0.1",
              Importance.MEDIUM,
              "The address to listen on.")
          .define(
              PORT,
              ConfigDef.Type.INT,
              9404,
              Range.between(1, 0xFFFF),
              Importance.MEDIUM,
              "The TCP port.");

  private Map<String, ?> workerSettings = Map.of();
  private @Nullable MetricsServer server;

  @Override
  public String version() {
    return Objects.requireNonNullElse(
        getClass().getPackage().getImplementationVersion(), "unknown");
  }

  @Override
  public void configure(Map<String, ?> settings) {
    workerSettings = settings;
  }

  @Override
  public void register(ConnectRestExtensionContext context) {
    AbstractConfig config = new AbstractConfig(SETTINGS, workerSettings, false);
    InetSocketAddress address = new InetSocketAddress(config.getString(BIND), config.getInt(PORT));
    try {
      server = MetricsServer.start(address);
      LOG.info("Serving metrics at {}", server.url());
    } catch (IOException e) {
      throw new ConnectException(
          "cannot serve metrics on " + address + "; change " + BIND + " or " + PORT, e);
    }
  }

  @Override
  public void close() {
    if (server != null) {
      server.close();
    }
  }
}
