package io.ticks.metrics;

import io.prometheus.metrics.exporter.httpserver.HTTPServer;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;

/** Serves this JVM's {@code io.ticks} beans to Prometheus, at {@code /metrics}. */
public final class MetricsServer implements AutoCloseable {
  private final HTTPServer server;
  private final String host;

  private MetricsServer(HTTPServer server, String host) {
    this.server = server;
    this.host = host.contains(":") ? "[" + host + "]" : host;
  }

  /**
   * Starts serving. Port 0 is any free one.
   *
   * @throws java.net.BindException if the port is taken
   */
  public static MetricsServer start(InetSocketAddress address) throws IOException {
    if (address.isUnresolved()) {
      throw new UnknownHostException("unknown host " + address.getHostString());
    }
    PrometheusRegistry registry = new PrometheusRegistry();
    registry.register(new BeanCollector(ManagementFactory.getPlatformMBeanServer()));
    HTTPServer server =
        HTTPServer.builder()
            .inetAddress(address.getAddress())
            .port(address.getPort())
            .registry(registry)
            .buildAndStart();
    return new MetricsServer(server, address.getHostString());
  }

  public String url() {
    return "http://" + host + ":" + server.getPort() + "/metrics";
  }

  @Override
  public void close() {
    server.close();
  }
}
