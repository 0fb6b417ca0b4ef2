package io.ticks.system.flink;

import static io.ticks.system.harness.Eventually.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.client.RecordKind;
import io.ticks.client.TopicReader;
import io.ticks.coincidence.CoincidenceApp;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.TicksSerde;
import io.ticks.schemas.Topics;
import io.ticks.schemas.Trigger;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.SentTrigger;
import io.ticks.simulator.model.TrueCoincidence;
import io.ticks.simulator.model.TruthRule;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Platform;
import io.ticks.system.harness.Recorder;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.Traffic;
import io.ticks.system.harness.TriggerViews;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * A short run that fills a site's topics with single records and then with batches. It ends with
 * two records that a query must not count: a repeated trigger and an aborted coincidence.
 */
final class FlinkNight {
  /** What the simulator sent, and the coincidences in it. */
  final List<SentTrigger> sent = new CopyOnWriteArrayList<>();

  final List<TrueCoincidence> truth = new CopyOnWriteArrayList<>();

  /** What the topics hold, as our own reader gives it. */
  final List<Trigger> triggers = new ArrayList<>();

  final List<Coincidence> coincidences = new ArrayList<>();

  FlinkNight(Site site) throws Exception {
    site.batches(false).createTopics();
    CoincidenceApp app = site.startApp();
    site.deploy(Platform.shared().worker());
    Recorder recorder = site.record();
    Traffic traffic =
        site.own(
            new Traffic(
                new Scenario(site.array()).rateHz(300).pedestalShare(0.05),
                Rule.DEFAULT.windowNanos(),
                UnaryOperator.identity(),
                simulation -> {
                  simulation.onTrigger(sent::add);
                  simulation.track(TruthRule.window(Rule.DEFAULT.windowNanos()), truth::add);
                }));
    Eventually.isLive(traffic, recorder);
    app.close();
    site.batches(true).submit(Platform.shared().worker());
    app = site.startApp();
    Eventually.isLive(traffic, recorder);
    traffic.runSeconds(0.5);
    Eventually.losesNothing(traffic, recorder);
    app.close();
    traffic.close();

    read(site, recorder.triggers().size() + truth.size());
    var topics = site.cluster().topics();
    send(site, topics.triggers(), Trigger.class, triggers.get(0), true);
    triggers.add(triggers.get(0));
    send(site, topics.coincidences(), Coincidence.class, coincidences.get(0), false);
  }

  /** The observation that it belongs to. */
  int obsId(TrueCoincidence found) {
    return 0;
  }

  private void read(Site site, int count) {
    Topics topics = site.cluster().topics();
    var types = RecordKind.types(topics, RecordKind.COINCIDENCES);
    types.putAll(TriggerViews.types(topics));
    List<SpecificRecord> records = new ArrayList<>();
    try (TopicReader reader = TopicReader.open(site.cluster(), types, true, foreign -> {})) {
      await("the records")
          .until(
              () -> {
                reader
                    .poll(Duration.ofMillis(50))
                    .forEach(r -> records.addAll(TriggerViews.singles(r)));
                return records.size() >= count;
              });
      assertThat(
              reader.ends().entrySet().stream()
                  .filter(end -> end.getValue() > 0)
                  .map(end -> end.getKey().topic()))
          .containsAll(types.keySet());
    }
    for (Object single : records) {
      if (single instanceof Trigger trigger) {
        triggers.add(trigger);
      } else {
        coincidences.add((Coincidence) single);
      }
    }
  }

  private static <T extends SpecificRecord> void send(
      Site site, String topic, Class<T> type, T record, boolean commit) throws Exception {
    Map<String, Object> config = site.cluster().clientConfig();
    config.put("transactional.id", topic + "-outsider");
    try (TicksSerde<T> serde = TicksSerde.of(type, site.cluster().properties());
        var producer = new KafkaProducer<>(config, new ByteArraySerializer(), serde.serializer())) {
      producer.initTransactions();
      producer.beginTransaction();
      producer.send(new ProducerRecord<>(topic, record)).get();
      if (commit) {
        producer.commitTransaction();
      } else {
        producer.abortTransaction();
      }
    }
  }
}
