package io.ticks.engine;

import static io.ticks.engine.model.UnusableRecordException.require;
import static io.ticks.engine.route.TriggerDecoder.nanos;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.ticks.array.Target;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.OfflineTrigger;
import io.ticks.engine.model.PacketSink;
import io.ticks.engine.model.Rule;
import io.ticks.engine.model.UnusableRecordException;
import io.ticks.engine.route.ObservationEntry;
import io.ticks.engine.route.PointingEntry;
import io.ticks.engine.route.RoutedProgress;
import io.ticks.engine.route.Router;
import io.ticks.engine.route.Segment;
import io.ticks.engine.route.TriggerDecoder;
import io.ticks.engine.route.TriggerRows;
import io.ticks.schemas.Observation;
import io.ticks.schemas.Pointing;
import io.ticks.schemas.Progress;
import io.ticks.schemas.internal.IdRanges;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Checks the records of one input partition, and sends them on to the engines in packets. A record
 * that makes no sense throws {@link UnusableRecordException} before any of it is used.
 */
public final class Inputs {
  private static final int MAX_ID_LISTS = 1024;

  private final Router router;
  private final TriggerRows row = new TriggerRows(1);
  private final TriggerDecoder decoder = new TriggerDecoder(this::route);
  private final Map<String, Integer> unknownIds = new HashMap<>();
  private long triggers;

  /** Reads the input partition {@code index}. */
  public Inputs(
      TelescopeArray array, Rule rule, int slicePartitions, int index, PacketSink engines) {
    router = new Router(array, rule, slicePartitions, index, engines);
  }

  /** Takes a {@code Trigger} that fills the array from {@code offset} on. */
  public void trigger(byte[] avro, int offset) {
    decoder.trigger(avro, offset);
  }

  /** Takes a {@code TriggerBatch} that fills the array from {@code offset} on. */
  public void batch(byte[] avro, int offset) {
    decoder.batch(avro, offset);
  }

  /** Takes one trigger that has no record. */
  public void trigger(int telescopeId, long session, long sequence, OfflineTrigger trigger) {
    row.clear();
    row.add(trigger);
    route(telescopeId, true, session, sequence, row);
  }

  /** Takes a progress record, at this time of the app's clock. */
  public void progress(Progress progress, long wallMillis) {
    requireKnown(progress.getTelescopeId());
    require(
        progress.getSession() > 0
            && progress.getTriggers() >= 0
            && progress.getEndSequence() >= progress.getTriggers()
            && progress.getArrivalMs() >= 0,
        "its session, sequence or arrival time is impossible");
    require(
        progress.getPassedTaiMs() >= 0 && progress.getPassedTaiMs() <= Long.MAX_VALUE / 2_000_000,
        "its passed_tai_ms is impossible");
    String receiver = progress.getReceiver().toString();
    Segment segment =
        new Segment(
            TriggerDecoder.sessionId(progress.getSession(), receiver.getBytes(UTF_8), 0),
            progress.getEndSequence(),
            progress.getTriggers(),
            progress.getArrivalMs(),
            progress.getHeardMs(),
            nanos(progress.getFirstTaiSeconds(), progress.getFirstNanoseconds()),
            nanos(progress.getLastTaiSeconds(), progress.getLastNanoseconds()),
            progress.getIncomplete(),
            progress.getTimeInvalid(),
            progress.getClockJump(),
            progress.getUnordered(),
            router.index(),
            wallMillis,
            unknownIn(progress.getTelescopes().toString()),
            progress.getPassedTaiMs());
    long firstCount = Math.max(RoutedProgress.UNCOUNTED, progress.getFirstCount());
    router.progress(progress.getTelescopeId(), new RoutedProgress(segment, firstCount, receiver));
  }

  /** Takes a pointing, with its record's timestamp. */
  public void pointing(Pointing pointing, long publishedMillis) {
    require(
        router.knowsSubarray(pointing.getSubarray()),
        "the array file has no subarray " + pointing.getSubarray());
    PointingEntry entry =
        new PointingEntry(
            publishedMillis,
            nanos(pointing.getTaiSeconds(), pointing.getNanoseconds()),
            pointing.getAltitudeMicrodegrees(),
            pointing.getAzimuthMicrodegrees());
    require(
        entry.altitudeMicrodegrees() >= 0
            && entry.altitudeMicrodegrees() <= 90_000_000
            && Math.abs((long) entry.azimuthMicrodegrees()) <= 360_000_000,
        "its altitude or azimuth is impossible");
    router.pointing(pointing.getSubarray(), entry);
  }

  /**
   * Takes an observation's start or stop, with its record's timestamp. The engines accept or refuse
   * it.
   */
  public void observation(Observation observation, long publishedMillis) {
    require(
        router.observation(new ObservationEntry(publishedMillis, observation)),
        "it is larger than 512 KiB");
  }

  /** Says how many input partitions there are. With more than one, say it before any record. */
  public void inputPartitions(int count) {
    router.inputRead(count, 0);
  }

  /** Says that all that this input partition held at that time has been given. */
  public void inputRead(int inputPartitions, long wallMillis) {
    router.inputRead(inputPartitions, wallMillis);
  }

  /**
   * Says when the app started, and with which pointing. It belongs after the pointings that were
   * published before then.
   */
  public void started(long startMillis, @Nullable Target pointing) {
    router.start(PointingEntry.ofStart(startMillis, pointing));
  }

  /** Says that every pointing and observation published before that time has been given. */
  public void pointingsRead(long wallMillis) {
    router.pointingsRead(wallMillis);
  }

  /** Sends all that it holds to the engines. */
  public void flush() {
    router.flush();
  }

  /** How many triggers have been taken since this was last asked. */
  public long takeTriggerCount() {
    long count = triggers;
    triggers = 0;
    return count;
  }

  private void route(
      int telescopeId, boolean batched, long session, long firstSequence, TriggerRows rows) {
    require(session > 0 && firstSequence >= 0, "its session or sequence is impossible");
    requireKnown(telescopeId);
    router.triggers(telescopeId, batched, session, firstSequence, rows);
    triggers += rows.size();
  }

  private int unknownIn(String telescopes) {
    if (unknownIds.size() > MAX_ID_LISTS) {
      unknownIds.clear();
    }
    return unknownIds.computeIfAbsent(telescopes, ids -> IdRanges.firstUnknown(ids, router::knows));
  }

  private void requireKnown(int telescopeId) {
    if (!router.knows(telescopeId)) {
      throw new UnusableRecordException("the array file has no telescope " + telescopeId);
    }
  }
}
