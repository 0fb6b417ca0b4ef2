package io.ticks.system;

import static io.ticks.system.harness.Eventually.await;

import io.ticks.client.Cluster;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Topics;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.SentTrigger;
import io.ticks.simulator.model.TruthRule;
import io.ticks.stack.ConnectRest;
import io.ticks.stack.PartProcess;
import io.ticks.stack.Ports;
import io.ticks.stack.Teardown;
import io.ticks.system.harness.BrokerCluster;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Platform;
import io.ticks.system.harness.Recorder;
import io.ticks.system.harness.SecondReceiver;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.Traffic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;

/** Four boards with two of everything and three brokers, and what can be done to them. */
final class RedundantSite implements AutoCloseable {
  /** Leaves all parts running again, and returns how long no new coincidence came out. */
  interface Operation {
    Duration run(SplittableRandom random) throws Exception;
  }

  private static final List<String> RECEIVERS = List.of("a", "b");
  private static final double BOARD_RATE_HZ = 500;

  final Recorder recorder;
  final Traffic traffic;

  /** The members of true coincidences. Read it once the traffic has finished. */
  final List<SentTrigger> showerTriggers = new ArrayList<>();

  private final Teardown parts = new Teardown();
  private final BrokerCluster brokers;
  private final Site site;
  private final Admin admin;
  private final SecondReceiver second;
  private final int[] restPorts = {Ports.free(), Ports.free()};
  private final PartProcess[] workers = new PartProcess[2];
  private final PartProcess[] apps = new PartProcess[2];
  private int partitions = 3;

  RedundantSite() throws Exception {
    try {
      brokers = parts.add(new BrokerCluster(Map.of()));
      site =
          parts.add(new Site(Site.boards(4), brokers.properties(Platform.shared().registryUrl())));
      site.connectorSetting("receiver", "a")
          .connectorSetting("producer.override.metadata.max.age.ms", "3000");
      second = new SecondReceiver(site, "b");
      brokers.awaitInSync();
      admin = parts.add(Admin.create(site.cluster().clientConfig()));
      site.createTopics();
      for (int i = 0; i < 2; i++) {
        startWorker(i);
        apps[i] = site.startAppProcess();
      }
      site.deploy(workers[0].awaitWorker(restPorts[0]));
      second.deploy(workers[1].awaitWorker(restPorts[1]));
      awaitBothApps();
      recorder = site.record();
      traffic = site.send(new Scenario(site.array()).rateHz(BOARD_RATE_HZ), second::mirror);
      traffic.apply(
          simulation ->
              simulation.track(
                  TruthRule.window(Rule.DEFAULT.windowNanos()),
                  found -> showerTriggers.addAll(found.triggers())));
      untilLive();
    } catch (Exception e) {
      parts.closeAfter(e);
      throw e;
    }
  }

  Cluster cluster() {
    return site.cluster();
  }

  Map<String, Operation> operations() {
    Map<String, Operation> all = new LinkedHashMap<>();
    all.put("Kill a broker", random -> killBroker(random.nextInt(1, 4)));
    all.put("Kill a receiver's worker", random -> killWorker(random.nextInt(2)));
    all.put("Stop and resume a receiver", random -> stopConnector(random.nextInt(2)));
    all.put("Kill an instance of the app", random -> replaceApp(random.nextInt(2), true));
    all.put("Restart an instance of the app", random -> replaceApp(random.nextInt(2), false));
    all.put("Add a partition", random -> addPartition());
    all.put("Add and delete a third connector", random -> addDeafConnector(random.nextInt(2)));
    all.put("Abort a transaction on the pointings", random -> abortPointing());
    return all;
  }

  private Duration killBroker(int id) throws Exception {
    brokers.kill(id);
    Duration wait = untilLive();
    brokers.start(id);
    brokers.awaitInSync();
    awaitBothReceivers();
    awaitBothApps();
    return wait;
  }

  private Duration killWorker(int which) throws Exception {
    workers[which].kill();
    Duration wait = untilLive();
    startWorker(which);
    workers[which].awaitWorker(restPorts[which]);
    awaitBothReceivers();
    return wait;
  }

  private Duration stopConnector(int which) throws Exception {
    String name = which == 0 ? site.name() : second.name();
    rest(which).stop(name);
    Duration wait = untilLive();
    traffic.runSeconds(2);
    rest(which).call("PUT", "/connectors/" + name + "/resume", null);
    awaitBothReceivers();
    return wait;
  }

  private Duration replaceApp(int which, boolean kill) throws Exception {
    if (kill) {
      apps[which].kill();
    } else {
      apps[which].terminate();
    }
    Duration wait = untilLive();
    apps[which] = site.startAppProcess();
    awaitBothApps();
    return wait;
  }

  private Duration addPartition() throws Exception {
    Topics topics = site.cluster().topics();
    NewPartitions more = NewPartitions.increaseTo(++partitions);
    admin
        .createPartitions(Map.of(topics.triggerBatches(), more, topics.verdicts(), more))
        .all()
        .get();
    return untilLive();
  }

  private Duration addDeafConnector(int worker) throws Exception {
    SecondReceiver deaf = new SecondReceiver(site, "");
    deaf.deploy(rest(worker));
    traffic.runSeconds(2);
    rest(worker).call("DELETE", "/connectors/" + deaf.name(), null);
    return untilLive();
  }

  private Duration abortPointing() throws Exception {
    try (var producer = RawTopics.openTransaction(site, site.cluster().topics().pointing())) {
      producer.abortTransaction();
    }
    traffic.runSeconds(1.5);
    return untilLive();
  }

  private Duration untilLive() {
    long startNanos = System.nanoTime();
    Eventually.isLive(traffic, recorder);
    return Duration.ofNanos(System.nanoTime() - startNanos);
  }

  /** Each worker is a Connect group of its own. */
  private void startWorker(int which) throws Exception {
    Map<String, String> settings = new HashMap<>(BrokerCluster.workerSettings());
    settings.put("group.id", site.name() + "-connect-" + RECEIVERS.get(which));
    settings.put("scheduled.rebalance.max.delay.ms", "0");
    for (String store : List.of("config", "offset", "status")) {
      settings.put(store + ".storage.topic", settings.get("group.id") + "-" + store);
    }
    workers[which] = site.startWorkerProcess(restPorts[which], settings);
  }

  private ConnectRest rest(int which) throws InterruptedException {
    return workers[which].awaitWorker(restPorts[which]);
  }

  private void awaitBothReceivers() {
    long sinceMillis = System.currentTimeMillis();
    for (String receiver : RECEIVERS) {
      await("receiver " + receiver)
          .pollInterval(Duration.ofMillis(500))
          .until(
              () ->
                  recorder.statuses().stream()
                      .anyMatch(
                          s ->
                              receiver.contentEquals(s.getReceiver())
                                  && s.getHeardMs() > sinceMillis));
    }
  }

  private void awaitBothApps() throws InterruptedException {
    for (PartProcess app : apps) {
      app.awaitOutput("ready");
    }
  }

  @Override
  public void close() {
    parts.close();
  }
}
