package io.ticks.night;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.Telescope;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.simulator.model.DatagramSink;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.SentTrigger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/**
 * A night that people act on as it runs: any number of connectors, the topics, and a live app. It
 * trusts the timing, so that no drop is prevented only by a lack of proof.
 */
final class OperatedNight {
  static final Policy POLICY = Policy.DEFAULT.trustingTiming();

  final Night night;
  final ConnectorModel first;
  final AppModel app;
  final TopicsModel topics;
  final List<Integer> ids;

  private final List<ConnectorModel> connectors = new ArrayList<>();
  private final List<ConnectorModel> paused = new ArrayList<>();

  /** Four boards side by side. */
  OperatedNight(long seed, double rateHz, int threads) {
    this(new Scenario(Telescopes.bench(4)).seed(seed).rateHz(rateHz), threads);
  }

  OperatedNight(Scenario scenario, int threads) {
    night = new Night(scenario, Rule.DEFAULT);
    first = night.connector;
    connectors.add(first);
    ids = night.array.telescopes().stream().map(Telescope::id).toList();
    app = new AppModel(night.array, night.rule, POLICY, threads);
    topics = new TopicsModel(app);
    night.through(
        unused ->
            new DatagramSink() {
              @Override
              public void send(int board, long taiNanos, byte[] datagram, int length) {
                connectors.forEach(each -> each.send(board, taiNanos, datagram, length));
              }

              @Override
              public void advanceTo(long taiNanos) {
                connectors.forEach(each -> each.advanceTo(taiNanos));
              }
            });
  }

  /** Another connector, to which a switch mirrors every datagram. It is not started yet. */
  ConnectorModel addConnector(String receiver) {
    ConnectorModel added = new ConnectorModel(ids);
    added.receiver = receiver;
    connectors.add(added);
    return added;
  }

  /** Gives the first connector a name before it has published anything. */
  OperatedNight named(String receiver) {
    first.records.clear();
    first.receiver = receiver;
    start(first);
    return this;
  }

  void start(ConnectorModel connector) {
    connector.start(night.simulation.nowNanos(), false);
  }

  /** It goes on receiving, and publishes nothing until it is resumed. */
  void pause(ConnectorModel connector) {
    paused.add(connector);
  }

  void resume(ConnectorModel connector) {
    paused.remove(connector);
    connector.records.replaceAll(
        r -> new InputRecord(r.telescopeId(), nowMillis(), r.value(), r.resumed()));
  }

  /** Runs, and kills the connector with its last record unsent, or its last three. */
  void runAndKill(ConnectorModel connector, boolean losesMore) {
    night.run(100);
    connector.kill(losesMore ? 60 : 20);
    run(0);
  }

  OperatedNight run(long millis) {
    night.run(millis);
    List<InputRecord> records = new ArrayList<>();
    for (ConnectorModel connector : connectors) {
      if (!paused.contains(connector)) {
        records.addAll(connector.records);
        connector.records.clear();
      }
    }
    records.sort(Comparator.comparingLong(InputRecord::publishedMillis));
    topics.publish(records, nowMillis());
    return this;
  }

  long nowMillis() {
    return ConnectorModel.hostMillis(nowNanos());
  }

  long nowNanos() {
    return night.simulation.nowNanos();
  }

  /** Ends the triggers, and lets the boards and the app go on for so long. */
  Outcome end(long millis) {
    night.simulation.endTriggers();
    return run(millis).app.outcome;
  }

  /** What a new app with so many threads finds in the topics later. */
  Outcome reprocess(int threads) {
    return new AppModel(night.array, night.rule, POLICY, threads)
        .playLater(topics.records, threads);
  }

  /** Every true coincidence of that stretch among the telescopes that count has been found. */
  void foundAll(long fromNanos, long toNanos, Predicate<SentTrigger> counts) {
    List<SentTrigger> due =
        night.truth.stream()
            .filter(c -> c.taiNanos() >= fromNanos && c.taiNanos() < toNanos)
            .map(c -> c.triggers().stream().filter(counts).toList())
            .filter(
                members -> members.stream().map(SentTrigger::telescopeId).distinct().count() > 1)
            .flatMap(List::stream)
            .toList();
    assertThat(due).isNotEmpty();
    assertThat(
            due.stream()
                .filter(t -> !app.outcome.foundMillis.containsKey(TriggerId.of(t)))
                .limit(3))
        .as("members of true coincidences that were not found")
        .isEmpty();
  }
}
