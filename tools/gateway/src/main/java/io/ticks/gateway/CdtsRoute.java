package io.ticks.gateway;

import io.ticks.client.Cluster;
import io.ticks.errors.ErrorText;
import io.ticks.gateway.cdts.CdtsConnection;
import io.ticks.gateway.cdts.Forwarder;
import io.ticks.gateway.cdts.SenderAddresses;
import io.ticks.gateway.cdts.TriggerFeed;
import io.ticks.schemas.internal.registry.RegistryException;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.WakeupException;

/** Forwards triggers to one destination from offsets of its own, and reconnects after any break. */
final class CdtsRoute implements AutoCloseable {
  private static final Duration RETRY = Duration.ofMillis(500);

  private final BridgeSettings settings;
  private final Consumer<String> messages;
  private final CdtsDestination to;
  private final String group;
  private final TriggerFeed feed;
  private final SenderAddresses addresses;
  private final CountDownLatch stop = new CountDownLatch(1);

  CdtsRoute(
      Cluster cluster, BridgeSettings settings, CdtsDestination to, Consumer<String> messages) {
    this.settings = settings;
    this.messages = messages;
    this.to = to;
    group = settings.groupOf(to, cluster.topics());
    feed = new TriggerFeed(cluster, group, to::takes, this::warn);
    addresses = new SenderAddresses(cluster, group, settings.array(), this::warn);
  }

  /** Forwards until it is stopped or idle. */
  void run() throws InterruptedException {
    if (feed.begin(settings.fromBeginning())) {
      messages.accept(
          "resuming from the offsets of group " + group + "; another --group starts afresh.");
    }
    Forwarder forwarder =
        new Forwarder(feed, addresses, this::stopping, settings.idleExit(), this::warn);
    keepForwarding(forwarder);
    messages.accept(
        "forwarded "
            + forwarder.forwarded()
            + " records"
            + (settings.destinations().size() > 1 ? " to " + to : "")
            + ".");
  }

  /** Makes {@link #run} commit what has been sent, and return. Any thread may call it. */
  void stop() {
    stop.countDown();
    feed.stopWaiting();
    addresses.stopWaiting();
  }

  private boolean stopping() {
    return stop.getCount() == 0;
  }

  private void keepForwarding(Forwarder forwarder) throws InterruptedException {
    String lastProblem = "";
    do {
      try (CdtsConnection receiver = new CdtsConnection(to.host(), to.port())) {
        messages.accept("connected to " + to + ".");
        lastProblem = "";
        forwarder.forward(receiver);
        return;
      } catch (IOException | RetriableException e) {
        String problem =
            (e instanceof IOException ? to.toString() : "Kafka") + ": " + ErrorText.describe(e);
        if (!problem.equals(lastProblem)) {
          warn(problem + "; trying again.");
        }
        lastProblem = problem;
      } catch (RegistryException | WakeupException e) {
        if (!stopping()) {
          throw e;
        }
      }
    } while (!stop.await(RETRY.toMillis(), TimeUnit.MILLISECONDS));
  }

  private void warn(String warning) {
    messages.accept("warning: " + warning);
  }

  @Override
  public void close() {
    try (feed) {
      addresses.close();
    }
  }
}
