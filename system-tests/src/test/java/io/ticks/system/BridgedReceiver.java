package io.ticks.system;

import static io.ticks.system.harness.Eventually.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.gateway.BridgeSettings;
import io.ticks.gateway.CdtsBridge;
import io.ticks.gateway.CdtsDestination;
import io.ticks.protocol.CdtsRecord;
import io.ticks.stack.Ports;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.Traffic;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicLong;

/** A bridge in this JVM, and a receiver that reads only its first connection. */
final class BridgedReceiver {
  private final AtomicLong records = new AtomicLong();
  private final Queue<String> messages = new ConcurrentLinkedQueue<>();

  /** Both end with the site. */
  void start(Site site) {
    try {
      ServerSocket server = site.own(new ServerSocket(0, 1, Ports.loopback()));
      inBackground("cdts-receiver", () -> receive(server));
      var to = new CdtsDestination(Ports.LOOPBACK, server.getLocalPort(), List.of());
      var settings = new BridgeSettings(List.of(to), null, true, null, site.array().telescopes());
      CdtsBridge bridge = site.own(new CdtsBridge(site.cluster(), settings, messages::add));
      FutureTask<Boolean> running =
          inBackground(
              "bridge",
              () -> {
                bridge.run();
                return true;
              });
      site.own(running::get);
      site.own(bridge::stop);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Call it once the traffic has finished. */
  void getsOneRecordForEachTrigger(Traffic traffic) {
    assertThat(messages).filteredOn(message -> message.startsWith("connected")).hasSize(1);
    long sent = traffic.telescopeIds().stream().mapToLong(traffic::sent).sum();
    await("the bridge").until(() -> records.get() >= sent);
    assertThat(records.get()).isEqualTo(sent);
  }

  private boolean receive(ServerSocket server) throws IOException {
    try (Socket socket = server.accept()) {
      InputStream in = new BufferedInputStream(socket.getInputStream());
      while (in.readNBytes(CdtsRecord.BYTES).length == CdtsRecord.BYTES) {
        records.incrementAndGet();
      }
    }
    return true;
  }

  private static FutureTask<Boolean> inBackground(String name, Callable<Boolean> work) {
    FutureTask<Boolean> task = new FutureTask<>(work);
    new Thread(task, name).start();
    return task;
  }
}
