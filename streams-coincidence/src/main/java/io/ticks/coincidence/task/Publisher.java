package io.ticks.coincidence.task;

import io.ticks.coincidence.model.AppSettings;
import io.ticks.coincidence.watch.AppMetrics;
import io.ticks.engine.model.Coincidences;
import io.ticks.engine.model.Results;
import io.ticks.schemas.AppStart;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.CoincidenceBatch;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Summary;
import io.ticks.schemas.Topics;
import io.ticks.schemas.Verdict;
import io.ticks.schemas.VerdictBatch;
import io.ticks.schemas.internal.RecordForm;
import io.ticks.schemas.internal.binary.AvroBinary;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.internal.codec.CameraVerdict;
import io.ticks.schemas.internal.registry.WireFormat;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.IndexedRecord;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/** Forwards results to their topics, in the registry's wire format. */
final class Publisher implements Results {
  /** A batch of this many, and one verdict of the longest, stays under 1 MiB. */
  private static final int FULL_BATCH_KEPT = 16_384;

  private final ProcessorContext<Destination, byte[]> context;
  private final WireFormat wire;
  private final AppMetrics metrics;
  private final RecordForm form;
  private final Topics topics;
  private final String coincidenceTopic;
  private final Schema coincidenceSchema;
  private boolean uncommitted;
  private final VarintWriter body = new VarintWriter();

  Publisher(
      ProcessorContext<Destination, byte[]> context,
      AppSettings settings,
      WireFormat wire,
      AppMetrics metrics) {
    this.context = context;
    this.wire = wire;
    this.metrics = metrics;
    form = settings.form();
    boolean batches = settings.batches();
    topics = settings.results();
    coincidenceTopic = batches ? topics.coincidenceBatches() : topics.coincidences();
    coincidenceSchema = batches ? CoincidenceBatch.getClassSchema() : Coincidence.getClassSchema();
    resolveSchemas();
  }

  /** Meets the registry now, so that a bad schema fails at the start and not in the night. */
  private void resolveSchemas() {
    resolve(coincidenceTopic, coincidenceSchema);
    if (form == RecordForm.COMPACT) {
      resolve(topics.verdictBatches(), VerdictBatch.getClassSchema());
    } else {
      resolve(topics.verdicts(), Verdict.getClassSchema());
    }
    resolve(topics.incidents(), Incident.getClassSchema());
    resolve(topics.summaries(), Summary.getClassSchema());
  }

  private void resolve(String topic, Schema schema) {
    // A zero byte is a value of every type that our schemas use.
    int fields = schema.getFields().size();
    wire.frame(topic, schema, new byte[fields], fields);
  }

  @Override
  public void coincidences(Coincidences found) {
    Destination to = new Destination(coincidenceTopic, found.subarray());
    if (form != RecordForm.SINGLE) {
      send(to, coincidenceSchema, found.writeBatch(body.clear()));
    } else {
      for (int i = 0; i < found.size(); i++) {
        send(to, coincidenceSchema, found.write(i, body.clear()));
      }
    }
    metrics.coincidences.add(found.size());
  }

  @Override
  public void verdicts(List<CameraVerdict> verdicts) {
    int from = 0;
    int kept = 0;
    for (int i = 0; i < verdicts.size(); i++) {
      CameraVerdict verdict = verdicts.get(i);
      metrics.verdict(verdict.keepAllReason());
      kept += verdict.kept().size();
      if (form != RecordForm.COMPACT) {
        send(
            new Destination(topics.verdicts(), verdict.telescopeId()),
            Verdict.getClassSchema(),
            verdict.write(body.clear()));
      } else if (kept >= FULL_BATCH_KEPT || i == verdicts.size() - 1) {
        // One key keeps a camera's verdicts in order as it moves between subarrays.
        send(
            new Destination(topics.verdictBatches(), 0),
            VerdictBatch.getClassSchema(),
            CameraVerdict.writeBatch(verdicts.subList(from, i + 1), body.clear()));
        from = i + 1;
        kept = 0;
      }
    }
  }

  void start(AppStart start) {
    send(new Destination(topics.appStarts(), 0), start);
  }

  /** Whether anything has been published since {@link #committing}. */
  boolean hasUncommitted() {
    return uncommitted;
  }

  void committing() {
    uncommitted = false;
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

  /** The timestamp is the host's time, never a board's. */
  private void forward(Destination to, byte[] value) {
    uncommitted = true;
    context.forward(new Record<>(to, value, context.currentSystemTimeMs()));
  }
}
