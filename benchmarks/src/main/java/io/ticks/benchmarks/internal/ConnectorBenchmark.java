package io.ticks.benchmarks.internal;

import static java.util.stream.Collectors.joining;

import io.ticks.array.TelescopeArray;
import io.ticks.client.Cluster;
import io.ticks.client.ConnectorDefaults;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;

/** The connector into Kafka, against sources that do nothing, on the same worker and settings. */
final class ConnectorBenchmark {
  private static final int BOARDS = 8;
  private static final Duration TRIAL = Duration.ofSeconds(4);

  /** A backlog that grew by 5% of the rate would take longer than this to clear. */
  private static final Duration SETTLE = Duration.ofMillis(200);

  /** The wire format's header, and a trigger such as {@link BunchFlood} sends. */
  private static final int TRIGGER_RECORD_BYTES = 49;

  private ConnectorBenchmark() {}

  static List<Row> run(Options options) throws Exception {
    try (Lab lab = new Lab(options)) {
      double raw = raw(lab);
      double batches = ours(lab, "batches", true, Math.max(0.8 * raw, 1e6));
      double readyMade = readyMade(lab);
      double records = ours(lab, "records", false, 0.5 * readyMade);
      return List.of(
          Row.ratioAtLeast(
              "Connector, batches",
              batches,
              raw,
              1,
              "against forwarding datagrams undecoded; the highest rates with no loss or backlog"),
          Row.ratioAtLeast(
              "Connector, a record per trigger",
              records,
              readyMade,
              0.6,
              "against a task that emits ready-made bytes, with no sender running"));
    }
  }

  private static double ours(Lab lab, String prefix, boolean batches, double firstRate)
      throws Exception {
    TelescopeArray array = Load.array(BOARDS);
    Cluster cluster = lab.deploy(prefix, array, batches);
    try (PublishedCount published = new PublishedCount(cluster)) {
      return highest(
          array,
          firstRate,
          batches
              ? () -> published.upTo(lab.records(cluster.topics().progress()))
              : () -> lab.records(cluster.topics().triggers()));
    } finally {
      lab.rest.stop(prefix);
    }
  }

  private static double raw(Lab lab) throws Exception {
    TelescopeArray array = Load.array(BOARDS);
    String topic =
        deployBaseline(
            lab,
            "raw",
            "ports",
            array.telescopes().stream()
                .map(t -> Integer.toString(t.port()))
                .collect(joining("\n")));
    try {
      return highest(array, 3.2e6, () -> lab.records(topic) * BunchFlood.TRIGGERS_PER_BUNCH);
    } finally {
      lab.rest.stop("raw");
    }
  }

  private static double readyMade(Lab lab) throws Exception {
    String topic = deployBaseline(lab, "ready", "bytes", Integer.toString(TRIGGER_RECORD_BYTES));
    Thread.sleep(TRIAL.toMillis());
    long before = lab.records(topic);
    long start = System.nanoTime();
    Thread.sleep(2 * TRIAL.toMillis());
    double rate = (lab.records(topic) - before) * 1e9 / (System.nanoTime() - start);
    lab.rest.stop("ready");
    return rate;
  }

  private static String deployBaseline(Lab lab, String name, String key, String value)
      throws Exception {
    String topic = lab.topics(name, Load.array(1)).topics().triggers();
    Map<String, String> settings = new HashMap<>(ConnectorDefaults.settings());
    settings.putAll(
        Map.of(
            "connector.class",
            BaselineConnector.class.getName(),
            "value.converter",
            "org.apache.kafka.connect.converters.ByteArrayConverter",
            "topic",
            topic,
            key,
            value));
    lab.rest.put(name, settings);
    return topic;
  }

  private static double highest(TelescopeArray array, double firstRate, Callable<Long> inKafka)
      throws Exception {
    try (BunchFlood flood = new BunchFlood(array)) {
      // The JIT compiler needs the traffic, and the task may still be starting.
      flood.send(firstRate / 2, TRIAL.multipliedBy(2));
      return RateSearch.highest(
          firstRate,
          rate -> {
            long before = settled(inKafka);
            BunchFlood.Sent sent = flood.send(rate, TRIAL);
            Thread.sleep(SETTLE.toMillis());
            return inKafka.call() - before == sent.triggers() ? sent.triggersPerSecond() : 0;
          });
    }
  }

  private static long settled(Callable<Long> count) throws Exception {
    long before = -1;
    long now = count.call();
    while (now != before) {
      Thread.sleep(300);
      before = now;
      now = count.call();
    }
    return now;
  }
}
