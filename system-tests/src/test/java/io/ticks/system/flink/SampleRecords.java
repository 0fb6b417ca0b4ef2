package io.ticks.system.flink;

import io.ticks.client.Cluster;
import io.ticks.stack.ConnectRest;
import io.ticks.system.harness.Checkout;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.util.RandomData;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Random records for a table's topic, in its schema's first form and in today's. */
final class SampleRecords {
  static final long TIMESTAMP_MILLIS = System.currentTimeMillis();

  private static final int OF_EACH_FORM = 5;

  private SampleRecords() {}

  /** Creates the topic, fills it, and returns what it holds. */
  static List<Object> publish(Cluster cluster, TableDefinition table) throws Exception {
    String topic = cluster.topics().prefix() + "." + table.topic();
    try (Admin admin = Admin.create(cluster.clientConfig())) {
      admin.createTopics(List.of(new NewTopic(topic, 1, (short) 1))).all().get();
    }
    List<Object> records = new ArrayList<>();
    try (var producer =
        new KafkaProducer<>(
            cluster.clientConfig(), new ByteArraySerializer(), new ByteArraySerializer())) {
      for (Schema form : List.of(firstForm(table.schema()), table.schema())) {
        int id =
            new ConnectRest(cluster.registryUrl())
                .call(
                    "POST",
                    "/subjects/" + topic + "-value/versions",
                    Map.of("schema", form.toString()))
                .get("id")
                .asInt();
        for (Object record : new RandomData(form, OF_EACH_FORM, (long) records.size())) {
          byte[] value = encode(id, form, record);
          producer.send(new ProducerRecord<>(topic, 0, TIMESTAMP_MILLIS, null, value)).get();
          records.add(record);
        }
      }
    }
    return records;
  }

  private static Schema firstForm(Schema today) throws IOException {
    return Files.readAllLines(Checkout.ROOT.resolve("schemas/src/test/resources/released.jsonl"))
        .stream()
        .map(line -> new Schema.Parser().parse(line))
        .filter(form -> form.getName().equals(today.getName()))
        .findFirst()
        .orElse(today);
  }

  private static byte[] encode(int id, Schema form, Object record) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(ByteBuffer.allocate(5).put((byte) 0).putInt(id).array());
    new GenericDatumWriter<>(form)
        .write(record, EncoderFactory.get().directBinaryEncoder(out, null));
    return out.toByteArray();
  }
}
