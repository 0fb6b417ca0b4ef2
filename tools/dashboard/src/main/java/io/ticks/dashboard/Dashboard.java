package io.ticks.dashboard;

import io.ticks.array.TelescopeArray;
import io.ticks.client.Cluster;
import io.ticks.errors.FailureException;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;

/** The operator's live page for one cluster. */
public final class Dashboard implements AutoCloseable {
  private final PageServer server;
  private final TopicFollower feed;

  private Dashboard(PageServer server, TopicFollower feed) {
    this.server = server;
    this.feed = feed;
  }

  /**
   * Serves the page at once, and fills it as the topics can be read.
   *
   * @param array gives names and positions; boards that it lacks are shown by their ids
   * @param address port 0 takes any free one
   */
  public static Dashboard start(Cluster cluster, TelescopeArray array, InetSocketAddress address) {
    ArrayMonitor watch = new ArrayMonitor(array);
    TopicFollower feed = new TopicFollower(cluster, watch);
    feed.start();
    try {
      return new Dashboard(
          new PageServer(address, () -> watch.snapshot(System.currentTimeMillis())), feed);
    } catch (IOException e) {
      feed.close();
      throw new FailureException(
          "the dashboard cannot listen on %s port %s (%s); choose another with --dashboard-port."
              .formatted(address.getHostString(), address.getPort(), e.getMessage()),
          e);
    }
  }

  /** Where a browser on this host finds the page. */
  public URI uri() {
    InetAddress address = server.address().getAddress();
    String host = address.getHostAddress();
    if (address.isAnyLocalAddress()) {
      host = "localhost";
    } else if (address instanceof Inet6Address) {
      host = "[" + host + "]";
    }
    return URI.create("http://" + host + ":" + server.address().getPort() + "/");
  }

  @Override
  public void close() {
    server.close();
    feed.close();
  }
}
