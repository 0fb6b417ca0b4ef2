package io.ticks.benchmarks.internal;

import static java.util.stream.Collectors.joining;

import io.ticks.array.TelescopeArray;
import io.ticks.client.ConnectorDefaults;
import java.util.HashMap;
import java.util.Map;

/** The rates of the connectors that do nothing, measured once in a run for all who need them. */
final class Baselines {
  private static final int BOARDS = 8;

  /** The wire format's header, and a trigger such as {@link BunchFlood} sends. */
  private static final int TRIGGER_RECORD_BYTES = 49;

  private final Options options;
  private double raw;
  private double readyMade;

  Baselines(Options options) {
    this.options = options;
  }

  /** The highest rate at which a connector forwards datagrams undecoded. */
  double raw() throws Exception {
    if (raw == 0) {
      try (Lab lab = new Lab(options)) {
        raw = measureRaw(lab);
      }
    }
    return raw;
  }

  /** The rate of a task that emits ready-made bytes, with no sender running. */
  double readyMade() throws Exception {
    if (readyMade == 0) {
      try (Lab lab = new Lab(options)) {
        readyMade = measureReadyMade(lab);
      }
    }
    return readyMade;
  }

  private double measureRaw(Lab lab) throws Exception {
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
      return FloodTrials.highestFor(
          options.scaled(60),
          array,
          3.2e6,
          () -> lab.records(topic) * BunchFlood.TRIGGERS_PER_BUNCH);
    } finally {
      lab.rest.stop("raw");
    }
  }

  private double measureReadyMade(Lab lab) throws Exception {
    String topic = deployBaseline(lab, "ready", "bytes", Integer.toString(TRIGGER_RECORD_BYTES));
    Thread.sleep(FloodTrials.TRIAL.toMillis());
    long before = lab.records(topic);
    long start = System.nanoTime();
    Thread.sleep(options.scaled(60).toMillis());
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
}
