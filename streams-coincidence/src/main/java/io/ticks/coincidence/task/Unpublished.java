package io.ticks.coincidence.task;

import io.ticks.engine.model.Coincidences;
import io.ticks.engine.model.KeepAllReason;
import io.ticks.engine.model.Results;
import io.ticks.engine.model.Slicing;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.CoincidenceBatch;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Summary;
import io.ticks.schemas.Topics;
import io.ticks.schemas.Verdict;
import io.ticks.schemas.VerdictBatch;
import io.ticks.schemas.internal.binary.AvroColumns;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.codec.CameraVerdict;
import io.ticks.schemas.internal.codec.CoincidenceColumns;
import io.ticks.schemas.model.ForeignRecordException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;

/**
 * Leaves out the results that their topics hold already. It is for an app that builds its state
 * anew from a stretch of the log that it, or an earlier release, has been through. A slice's
 * coincidences go out in one transaction, so one of them stands for all.
 */
final class Unpublished implements Results {
  private static final long NANOS_PER_SECOND = 1_000_000_000L;

  /** More than any pointing moves a trigger, and far less than a slice. */
  private static final long INSIDE_NANOS = 2_000_000;

  private final Results out;

  /** By subarray, the slices whose coincidences are out, in corrected time. */
  private final Stretches slices = new Stretches();

  /** By telescope, the raw stamps that have their verdict. */
  private final Stretches decided = new Stretches();

  /** By telescope, the raw stamps near members of the coincidences that are out. */
  private final Stretches members = new Stretches();

  private final Map<Integer, Long> summaryMillisBySubarray = new HashMap<>();

  /** Incidents have no name to know them by, so they are left out until the summaries are new. */
  private boolean repeating;

  private boolean learnt;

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
                  } catch (ForeignRecordException | IndexOutOfBoundsException notTheApps) {
                    // It stands for no result.
                  }
                }));
    repeating = !summaryMillisBySubarray.isEmpty();
  }

  void learn(String schema, ByteBuffer avro) {
    learnt = true;
    switch (schema) {
      case "VerdictBatch" -> CameraVerdict.readBatch(avro).forEach(this::learnVerdict);
      case "Verdict" -> learnVerdict(CameraVerdict.read(avro));
      case "CoincidenceBatch" -> learnBatch(CoincidenceColumns.read(avro));
      default -> {
        VarintReader in = new VarintReader(avro.array(), avro.arrayOffset() + avro.position());
        int subarray = in.nextInt();
        if (schema.equals("Summary")) {
          summaryMillisBySubarray.merge(subarray, in.next(), Math::max);
        } else {
          learnSingle(subarray, in);
        }
      }
    }
  }

  private void learnVerdict(CameraVerdict verdict) {
    decided.add(verdict.telescopeId(), verdict.startNanos(), verdict.endNanos());
  }

  private void learnSingle(int subarray, VarintReader in) {
    addSlice(slices, subarray, nanos(in));
    in.skip(1);
    AvroColumns.list(in, VarintReader::next);
    for (long count = in.next(); count > 0; count--) {
      addSlice(members, in.nextInt(), nanos(in));
      in.skip(5);
    }
  }

  private void learnBatch(CoincidenceColumns batch) {
    for (int i = 0; i < batch.size(); i++) {
      addSlice(
          slices, batch.subarray(), batch.taiSeconds() * NANOS_PER_SECOND + batch.nanoseconds(i));
      for (int member = batch.firstMember(i); member < batch.firstMember(i + 1); member++) {
        addSlice(members, batch.telescopeId(member), batch.stampNanos(i, member));
      }
    }
  }

  private static long nanos(VarintReader in) {
    return in.next() * NANOS_PER_SECOND + in.next();
  }

  private static void addSlice(Stretches known, int owner, long nanos) {
    if (!known.holds(owner, nanos)) {
      long end = Slicing.coreEndAround(nanos);
      known.add(owner, end - Slicing.CORE_NANOS, end);
    }
  }

  /** From now on all is new, even if a clock goes back over the same time. */
  void forget() {
    slices.clear();
    decided.clear();
    members.clear();
    learnt = false;
    summaryMillisBySubarray.clear();
    repeating = false;
  }

  @Override
  public void coincidences(Coincidences found) {
    if (!learnt || !(slices.holds(found.subarray(), found.firstNanos()) || isDecided(found))) {
      out.coincidences(found);
    }
  }

  /** A wider window finds coincidences where there were none, and cameras have dropped those. */
  private boolean isDecided(Coincidences found) {
    long insideNanos =
        Slicing.coreEndAround(found.firstNanos()) - INSIDE_NANOS - found.firstNanos();
    return found.record(0).getTriggers().stream()
        .allMatch(
            member ->
                decided.holds(
                    member.getTelescopeId(),
                    member.getTaiSeconds() * NANOS_PER_SECOND
                        + member.getNanoseconds()
                        - member.getOffsetNs()
                        + insideNanos));
  }

  @Override
  public void verdicts(List<CameraVerdict> verdicts) {
    out.verdicts(learnt ? verdicts.stream().flatMap(this::rest).toList() : verdicts);
  }

  /**
   * What is left of a verdict. It drops nothing where coincidences of other settings may be out.
   */
  private Stream<CameraVerdict> rest(CameraVerdict verdict) {
    long end = verdict.endNanos();
    long start = Math.max(verdict.startNanos(), decided.reachBefore(verdict.telescopeId(), end));
    if (start >= end) {
      return Stream.empty();
    }
    boolean doubtful =
        start != verdict.startNanos() || members.reachBefore(verdict.telescopeId(), end) > start;
    return Stream.of(
        verdict.with(
            start,
            end,
            doubtful && !verdict.keepAll()
                ? KeepAllReason.REBUILT.text()
                : verdict.keepAllReason()));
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
