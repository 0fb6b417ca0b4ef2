package io.ticks.metrics;

import io.prometheus.metrics.exporter.httpserver.HTTPServer;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.function.Supplier;

/**
 * Serves this JVM's {@code io.ticks} beans to Prometheus, at {@code /metrics}, and the program's
 * health once that is reported.
 */
public final class MetricsServer implements AutoCloseable {
  private final HTTPServer server;
  private final String host;
  private final HealthPages health;

  private MetricsServer(HTTPServer server, String host, HealthPages health) {
    this.health = health;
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
    HealthPages health = new HealthPages();
    HTTPServer server =
        HTTPServer.builder()
            .inetAddress(address.getAddress())
            .port(address.getPort())
            .registry(registry)
            .defaultHandler(health)
            .registerHealthHandler(false)
            .buildAndStart();
    return new MetricsServer(server, address.getHostString(), health);
  }

  /**
   * Answers {@code /health} and {@code /ready} from this, in place of any earlier one. It is asked
   * on the server's threads, and must not wait. An exception is a failure, with its message.
   */
  public void report(Supplier<Health> source) {
    health.report(source);
  }

  public String url() {
    return "http://" + host + ":" + server.getPort() + "/metrics";
  }

  @Override
  public void close() {
    server.close();
  }
}
