package io.ticks.coincidence.task;

import io.ticks.engine.model.Coincidences;
import io.ticks.engine.model.Results;
import io.ticks.engine.model.Slicing;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.CoincidenceBatch;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Summary;
import io.ticks.schemas.Topics;
import io.ticks.schemas.Verdict;
import io.ticks.schemas.VerdictBatch;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.codec.CameraVerdict;
import io.ticks.schemas.model.ForeignRecordException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.Schema;

/**
 * Leaves out the results that their topics hold already. It is for an app that builds its state
 * anew from a stretch of the log that it, or an earlier release, has been through. A slice's
 * coincidences go out in one transaction, so one of them stands for all.
 */
final class Unpublished implements Results {
  private static final long NANOS_PER_SECOND = 1_000_000_000L;

  private final Results out;
  private final Map<Integer, Set<Long>> slicesBySubarray = new HashMap<>();
  private final Map<Integer, Set<Long>> verdictEndsByTelescope = new HashMap<>();
  private final Map<Integer, Long> summaryMillisBySubarray = new HashMap<>();

  /** Incidents have no name to know them by, so they are left out until the summaries are new. */
  private boolean repeating;

  Unpublished(Results out) {
    this.out = out;
  }

  /** Reads what has been published since that host time. Each record begins with what it needs. */
  void learn(Topics topics, long sinceMillis, SideReader reader, InputRecords records) {
    Map<String, Schema> schemas =
        Map.of(
            topics.coincidences(),
            Coincidence.getClassSchema(),
            topics.coincidenceBatches(),
            CoincidenceBatch.getClassSchema(),
            topics.verdicts(),
            Verdict.getClassSchema(),
            topics.verdictBatches(),
            VerdictBatch.getClassSchema(),
            topics.summaries(),
            Summary.getClassSchema());
    schemas.forEach(
        (topic, schema) ->
            reader.readSince(
                topic,
                sinceMillis,
                record -> {
                  try {
                    learn(schema.getName(), records.unframe(record, schema));
                  } catch (ForeignRecordException notTheApps) {
                    // It stands for no result.
                  }
                }));
    repeating = !summaryMillisBySubarray.isEmpty();
  }

  private void learn(String schema, ByteBuffer avro) {
    if (schema.equals("VerdictBatch")) {
      CameraVerdict.readBatch(avro)
          .forEach(
              verdict -> note(verdictEndsByTelescope, verdict.telescopeId(), verdict.endNanos()));
      return;
    }
    VarintReader in = new VarintReader(avro.array(), avro.arrayOffset() + avro.position());
    int owner = in.nextInt();
    if (schema.equals("Summary")) {
      summaryMillisBySubarray.merge(owner, in.next(), Math::max);
    } else if (schema.equals("Verdict")) {
      in.skip(2);
      note(verdictEndsByTelescope, owner, in.next() * NANOS_PER_SECOND + in.next());
    } else {
      long secondNanos = in.next() * NANOS_PER_SECOND;
      // In a batch, the length of the array comes first.
      in.skip(schema.equals("CoincidenceBatch") ? 1 : 0);
      note(slicesBySubarray, owner, Slicing.coreEndAround(secondNanos + in.next()));
    }
  }

  private static void note(Map<Integer, Set<Long>> known, int owner, long nanos) {
    known.computeIfAbsent(owner, key -> new HashSet<>()).add(nanos);
  }

  private static boolean has(Map<Integer, Set<Long>> known, int owner, long nanos) {
    return known.getOrDefault(owner, Set.of()).contains(nanos);
  }

  /** From now on all is new, even if a clock goes back over the same time. */
  void forget() {
    slicesBySubarray.clear();
    verdictEndsByTelescope.clear();
    summaryMillisBySubarray.clear();
    repeating = false;
  }

  @Override
  public void coincidences(Coincidences found) {
    if (!has(slicesBySubarray, found.subarray(), Slicing.coreEndAround(found.firstNanos()))) {
      out.coincidences(found);
    }
  }

  @Override
  public void verdicts(List<CameraVerdict> verdicts) {
    out.verdicts(
        verdictEndsByTelescope.isEmpty()
            ? verdicts
            : verdicts.stream()
                .filter(each -> !has(verdictEndsByTelescope, each.telescopeId(), each.endNanos()))
                .toList());
  }

  @Override
  public void incident(Incident incident) {
    if (!repeating) {
      out.incident(incident);
    }
  }

  @Override
  public void summary(Summary summary) {
    if (summary.getHostTimeMs()
        > summaryMillisBySubarray.getOrDefault(summary.getSubarray(), Long.MIN_VALUE)) {
      repeating = false;
      out.summary(summary);
    }
  }
}
