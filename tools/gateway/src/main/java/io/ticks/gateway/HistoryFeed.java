package io.ticks.gateway;

import io.ticks.client.Cluster;
import io.ticks.client.RecordKind;
import io.ticks.client.TopicReader;
import io.ticks.gateway.history.HistoryDecoder;
import io.ticks.gateway.swat.Cameras;
import io.ticks.schemas.Progress;
import io.ticks.schemas.Topics;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.TriggerBatch;
import io.ticks.schemas.Verdict;
import io.ticks.schemas.model.ForeignRecordException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.apache.avro.Schema;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads triggers and verdicts into the cameras' histories. It keeps no offsets: each start reads
 * again as far back as cameras hold events, or are owed requests.
 */
final class HistoryFeed implements AutoCloseable {
  private interface Decoding {
    void read(byte[] avro, int offset, long arrivalMillis);
  }

  private record Form(Schema schema, Decoding decoding) {}

  private static final Duration POLL = Duration.ofMillis(100);

  private final Topics topics;
  private final Cameras cameras;
  private final LongSupplier clock;
  private final Consumer<String> messages;
  private final TopicReader reader;
  private final Map<String, Form> forms;
  private final List<ConsumerRecord<byte[], byte[]>> unframed = new ArrayList<>();
  private final List<ByteBuffer> bodies = new ArrayList<>();
  private boolean live;

  HistoryFeed(Cluster cluster, Cameras cameras, LongSupplier clock, Consumer<String> messages) {
    this.cameras = cameras;
    this.clock = clock;
    this.messages = messages;
    topics = cluster.topics();
    HistoryDecoder decoder = cameras.decoder();
    forms =
        Map.of(
            topics.triggers(), new Form(Trigger.getClassSchema(), decoder::trigger),
            topics.triggerBatches(), new Form(TriggerBatch.getClassSchema(), decoder::batch),
            topics.verdicts(), new Form(Verdict.getClassSchema(), decoder::verdict),
            topics.progress(),
                new Form(
                    Progress.getClassSchema(), (avro, at, millis) -> decoder.progress(avro, at)));
    Map<String, String> properties = new HashMap<>(cluster.properties());
    properties.putIfAbsent(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, "5000");
    properties.putIfAbsent(ConsumerConfig.RECEIVE_BUFFER_CONFIG, "-1");
    reader =
        TopicReader.open(
            new Cluster(topics, properties),
            RecordKind.types(topics, RecordKind.TRIGGERS, RecordKind.PROGRESS, RecordKind.VERDICTS),
            false,
            messages);
  }

  /** Reads from a time on, up to what the topics hold now. */
  void catchUp(long fromMillis) throws InterruptedException {
    if (!reader.hasTopic()) {
      messages.accept(
          "there is no topic %s yet; start the app, or check --topic-prefix."
              .formatted(topics.verdicts()));
    }
    reader.seekTo(fromMillis);
    for (Map<TopicPartition, Long> ends = reader.ends(); !reader.hasReached(ends); ) {
      poll(POLL);
    }
    live = true;
  }

  /** Reads what comes within this time, and says whether a verdict was among it. */
  boolean poll(Duration timeout) throws InterruptedException {
    ConsumerRecords<byte[], byte[]> records = reader.pollBytes(timeout);
    boolean verdicts = false;
    for (TopicPartition partition : records.partitions()) {
      Form form = Objects.requireNonNull(forms.get(partition.topic()));
      // This may wait for the registry, so it is done before the lock is taken.
      unframe(records.records(partition), form.schema());
      synchronized (cameras) {
        decode(form.decoding(), clock.getAsLong());
      }
      verdicts |= partition.topic().equals(topics.verdicts());
    }
    return verdicts;
  }

  private void unframe(List<ConsumerRecord<byte[], byte[]>> records, Schema schema) {
    unframed.clear();
    bodies.clear();
    for (ConsumerRecord<byte[], byte[]> record : records) {
      reader.unframe(
          record,
          schema,
          body -> {
            bodies.add(body);
            unframed.add(record);
          });
    }
  }

  private void decode(Decoding decoding, long nowMillis) {
    for (int i = 0; i < bodies.size(); i++) {
      byte[] avro = bodies.get(i).array();
      int offset = bodies.get(i).arrayOffset() + bodies.get(i).position();
      try {
        if (!unframed.get(i).topic().equals(topics.verdicts())) {
          cameras.decoder().logged(Math.min(nowMillis, unframed.get(i).timestamp()));
        }
        decoding.read(
            avro, offset, live ? nowMillis : Math.min(nowMillis, unframed.get(i).timestamp()));
      } catch (ForeignRecordException e) {
        reader.warnOfForeign(unframed.get(i), e);
      } catch (IndexOutOfBoundsException e) {
        reader.warnOfForeign(
            unframed.get(i), new ForeignRecordException("it is shorter than its schema"));
      }
    }
  }

  @Override
  public void close() {
    reader.close();
  }
}
