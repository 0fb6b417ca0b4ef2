package io.ticks.system;

import io.ticks.array.Telescope;
import io.ticks.schemas.CameraStatus;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Status;
import io.ticks.schemas.Summary;
import io.ticks.schemas.TelescopeSummary;
import io.ticks.schemas.TicksSerde;
import io.ticks.schemas.Topics;
import io.ticks.system.harness.Site;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Writes the topics that the page reads, for a healthy array unless a test changes the records. */
final class ScriptedTopics implements AutoCloseable {
  Consumer<Status> statuses = status -> {};
  Consumer<Summary> summaries = summary -> {};
  Consumer<CameraStatus> cameras = camera -> {};

  private final Site site;
  private final Topics topics;
  private final KafkaProducer<String, SpecificRecord> producer;
  private long lastMillis = System.currentTimeMillis() - 30_000;

  ScriptedTopics(Site site) throws Exception {
    this.site = site;
    topics = site.cluster().topics();
    try (Admin admin = Admin.create(site.cluster().clientConfig())) {
      List<String> names =
          List.of(topics.status(), topics.summaries(), topics.incidents(), topics.cameras());
      admin
          .createTopics(names.stream().map(name -> new NewTopic(name, 1, (short) 1)).toList())
          .all()
          .get();
    }
    Map<String, Serializer<SpecificRecord>> serializers =
        Map.of(
            topics.status(), serializer(Status.class),
            topics.summaries(), serializer(Summary.class),
            topics.incidents(), serializer(Incident.class),
            topics.cameras(), serializer(CameraStatus.class));
    producer =
        new KafkaProducer<>(
            site.cluster().clientConfig(),
            new StringSerializer(),
            (topic, value) -> serializers.get(topic).serialize(topic, value));
  }

  private <T extends SpecificRecord> Serializer<SpecificRecord> serializer(Class<T> type) {
    Serializer<T> own = site.own(TicksSerde.of(type, site.cluster().properties())).serializer();
    return (topic, value) -> own.serialize(topic, type.cast(value));
  }

  /** Publishes all that is due, in periods of half a second. */
  void advance() {
    while (lastMillis + 500 <= System.currentTimeMillis()) {
      lastMillis += 500;
      List<TelescopeSummary> shares = new ArrayList<>();
      for (Telescope telescope : site.array().telescopes()) {
        send(topics.status(), status(telescope.id()), statuses);
        send(topics.cameras(), camera(telescope.id()), cameras);
        shares.add(share(telescope.id()));
      }
      send(topics.summaries(), summary(shares), summaries);
    }
  }

  void incident(String kind, int telescopeId, Consumer<Incident> change) {
    Incident incident =
        Incident.newBuilder()
            .setKind(kind)
            .setTelescopeId(telescopeId)
            .setTriggers(0)
            .setMessage("")
            .setUpperBound(false)
            .setOccurrences(1)
            .setHostTimeMs(lastMillis)
            .build();
    send(topics.incidents(), incident, change);
  }

  private <T extends SpecificRecord> void send(String topic, T value, Consumer<T> change) {
    change.accept(value);
    producer.send(new ProducerRecord<>(topic, value));
  }

  private Status status(int id) {
    Status status = new Status();
    status.setTelescopeId(id);
    status.setHostTimeMs(lastMillis);
    status.setHeardMs(lastMillis);
    status.setState("running");
    status.setTimeValid(true);
    status.setTriggerRateHz(1000);
    status.setFormatVersion("0.6");
    status.setAddress("");
    status.setReceiver("");
    return status;
  }

  private CameraStatus camera(int id) {
    CameraStatus camera = new CameraStatus();
    camera.setTelescopeId(id);
    camera.setHostTimeMs(lastMillis);
    camera.setConnected(true);
    camera.setOwedSinceMs(1);
    camera.setAddress("127.0.0.1");
    camera.setMessage("");
    return camera;
  }

  private static TelescopeSummary share(int id) {
    return TelescopeSummary.newBuilder()
        .setTelescopeId(id)
        .setTriggers(500)
        .setCoincident(300)
        .setLeftSubarray(false)
        .setOffsets(LongStream.range(0, 21).map(bin -> 1024 >> Math.abs(bin - 10)).boxed().toList())
        .build();
  }

  private Summary summary(List<TelescopeSummary> shares) {
    return Summary.newBuilder()
        .setSubarray(1)
        .setHostTimeMs(lastMillis)
        .setPeriodMs(500)
        .setSlicePartition(0)
        .setWindowNs(400)
        .setCoincidences(1500)
        .setAccidentalsMillionths(10)
        .setMultiplicities(List.of(0L, 0L, 1000L, 500L))
        .setTelescopes(shares)
        .setSearchedNs(500_000_000)
        .setObsId(7)
        .setDecidedTriggers(30_000)
        .setDroppedTriggers(12_000)
        .build();
  }

  @Override
  public void close() {
    producer.close();
  }
}
