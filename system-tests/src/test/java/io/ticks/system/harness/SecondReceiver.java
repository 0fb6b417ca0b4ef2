package io.ticks.system.harness;

import io.ticks.array.TelescopeArray;
import io.ticks.client.ConnectorSettings;
import io.ticks.schemas.internal.RecordForm;
import io.ticks.simulator.UdpSink;
import io.ticks.simulator.model.DatagramSink;
import io.ticks.stack.ConnectRest;
import io.ticks.stack.Ports;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;

/** Another connector for a site's telescopes, on ports of its own. */
public final class SecondReceiver {
  private final Site site;
  private final String receiver;
  private final TelescopeArray ports;

  /** {@code receiver} may be empty. */
  public SecondReceiver(Site site, String receiver) throws IOException {
    this.site = site;
    this.receiver = receiver;
    ports = Site.boards(site.array().telescopes().size());
  }

  public String name() {
    return site.name() + "-second" + receiver;
  }

  /** Gives the worker its configuration, and waits until its task runs. */
  public void deploy(ConnectRest worker) throws InterruptedException {
    Map<String, String> settings = site.connectorSettings();
    settings.put(
        "boards",
        ConnectorSettings.of(ports, site.cluster(), RecordForm.BATCHES, Ports.LOOPBACK)
            .get("boards"));
    settings.put("receiver", receiver);
    worker.put(name(), settings);
    Eventually.await("the second connector")
        .ignoreExceptions()
        .until(() -> worker.status(name()).at("/tasks/0/state").asText().equals("RUNNING"));
  }

  /** Sends each datagram to this connector too, as a switch's mirror port does. */
  public DatagramSink mirror(DatagramSink first) {
    try {
      UdpSink second = site.own(UdpSink.toLoopback(ports));
      return (board, taiNanos, datagram, length) -> {
        first.send(board, taiNanos, datagram, length);
        second.send(board, taiNanos, datagram, length);
      };
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
