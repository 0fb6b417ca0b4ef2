package io.ticks.coincidence;

import io.ticks.engine.model.Coincidences;
import io.ticks.engine.model.Results;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.CoincidenceBatch;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Summary;
import io.ticks.schemas.Topics;
import io.ticks.schemas.Verdict;
import io.ticks.schemas.internal.binary.AvroBinary;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.internal.registry.WireFormat;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.IndexedRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/** Forwards results to their topics, in the registry's wire format. */
final class Publisher implements Results {
  private final ProcessorContext<Destination, byte[]> context;
  private final WireFormat wire;
  private final AppMetrics metrics;
  private final boolean batches;
  private final Topics topics;
  private final String coincidenceTopic;
  private final Schema coincidenceSchema;
  private final String verdictTopic;
  private final VarintWriter body = new VarintWriter();

  Publisher(
      ProcessorContext<Destination, byte[]> context,
      AppSettings settings,
      WireFormat wire,
      AppMetrics metrics) {
    this.context = context;
    this.wire = wire;
    this.metrics = metrics;
    batches = settings.batches();
    topics = settings.results();
    coincidenceTopic = batches ? topics.coincidenceBatches() : topics.coincidences();
    coincidenceSchema = batches ? CoincidenceBatch.getClassSchema() : Coincidence.getClassSchema();
    verdictTopic = topics.verdicts();
  }

  /** Meets the registry now, so that a bad schema fails at the start and not in the night. */
  void resolveSchemas() {
    resolve(wire, coincidenceTopic, coincidenceSchema);
    resolve(wire, verdictTopic, Verdict.getClassSchema());
    resolve(wire, topics.incidents(), Incident.getClassSchema());
    resolve(wire, topics.summaries(), Summary.getClassSchema());
  }

  static void resolve(WireFormat wire, String topic, Schema schema) {
    // A zero byte is a value of every type that our schemas use.
    int fields = schema.getFields().size();
    wire.frame(topic, schema, new byte[fields], fields);
  }

  @Override
  public void coincidences(Coincidences found) {
    Destination to = new Destination(coincidenceTopic, found.subarray());
    if (batches) {
      send(to, coincidenceSchema, found.writeBatch(body.clear()));
    } else {
      for (int i = 0; i < found.size(); i++) {
        send(to, coincidenceSchema, found.write(i, body.clear()));
      }
    }
    metrics.coincidences.add(found.size());
  }

  @Override
  public void verdict(int telescopeId, boolean keepAll, VarintWriter avro) {
    send(new Destination(verdictTopic, telescopeId), Verdict.getClassSchema(), avro);
    metrics.verdicts.increment();
    metrics.keepAllVerdicts.add(keepAll ? 1 : 0);
  }

  @Override
  public void incident(Incident incident) {
    send(new Destination(topics.incidents(), incident.getTelescopeId()), incident);
    metrics.incidents.increment();
  }

  @Override
  public void summary(Summary summary) {
    send(new Destination(topics.summaries(), summary.getSubarray()), summary);
    metrics.summary(summary);
  }

  private void send(Destination to, IndexedRecord record) {
    byte[] avro = AvroBinary.write(new GenericDatumWriter<>(record.getSchema()), record);
    forward(to, wire.frame(to.topic(), record.getSchema(), avro, avro.length));
  }

  private void send(Destination to, Schema schema, VarintWriter avro) {
    forward(to, wire.frame(to.topic(), schema, avro.bytes(), avro.length()));
  }

  void packet(int slicePartition, byte[] packet, Headers headers) {
    context.forward(
        new Record<>(
            Destination.engine(slicePartition), packet, context.currentSystemTimeMs(), headers));
  }

  /** The timestamp is the host's time, never a board's. */
  private void forward(Destination to, byte[] value) {
    context.forward(new Record<>(to, value, context.currentSystemTimeMs()));
  }
}
