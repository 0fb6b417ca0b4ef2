package io.ticks.schemas.internal.codec;

import io.ticks.schemas.KeptTrigger;
import io.ticks.schemas.Verdict;
import io.ticks.schemas.internal.binary.AvroColumns;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.model.ForeignRecordException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * What one camera keeps of a stretch, and its two Avro forms. See {@link Verdict} for the fields.
 *
 * @param keepAllReason why the camera must keep all, or empty
 */
public record CameraVerdict(
    int telescopeId,
    long startNanos,
    long endNanos,
    String keepAllReason,
    long firstCounter,
    int readoutCount,
    long obsId,
    long idShiftNanos,
    int idsPerNanosecond,
    KeptTriggers kept) {
  private static final long NANOS_PER_SECOND = 1_000_000_000L;

  public boolean keepAll() {
    return !keepAllReason.isEmpty();
  }

  /** This verdict with another stretch, which holds all its triggers, and another reason. */
  public CameraVerdict with(long start, long end, String reason) {
    return new CameraVerdict(
        telescopeId,
        start,
        end,
        reason,
        firstCounter,
        readoutCount,
        obsId,
        idShiftNanos,
        idsPerNanosecond,
        kept);
  }

  /** This verdict with another reason to keep all. */
  public CameraVerdict because(String reason) {
    return with(startNanos, endNanos, reason);
  }

  /** Writes the Avro binary of a {@code Verdict}. */
  public VarintWriter write(VarintWriter out) {
    putStretch(out).put(keepAll()).putText(keepAllReason).put(firstCounter).put(readoutCount);
    if (kept.size() > 0) {
      out.put(kept.size());
    }
    for (int i = 0; i < kept.size(); i++) {
      byte[] label = kept.reason(i).labelBytes;
      out.put(kept.readoutCounter(i)).putBytes(label, label.length).put(kept.eventId(i));
    }
    return out.put(0).put(obsId).put(idShiftNanos);
  }

  /**
   * Reads the Avro binary of a {@code Verdict}, which does not say how fast ids rise.
   *
   * @throws ForeignRecordException if it is cut, padded or impossible
   */
  public static CameraVerdict read(ByteBuffer avro) {
    return AvroColumns.whole(avro, CameraVerdict::readSingle);
  }

  private static CameraVerdict readSingle(VarintReader in) {
    int telescopeId = in.nextInt();
    long startNanos = nanos(in);
    long endNanos = nanos(in);
    boolean keepAll = in.nextBoolean();
    String given = in.nextText();
    String reason = keepAll && given.isEmpty() ? "unknown" : given;
    long firstCounter = in.next();
    int readoutCount = in.nextInt();
    KeptTriggers kept = KeptTriggers.read(in);
    return new CameraVerdict(
        telescopeId,
        startNanos,
        endNanos,
        reason,
        firstCounter,
        readoutCount,
        in.next(),
        in.next(),
        1,
        kept);
  }

  private static long nanos(VarintReader in) {
    long seconds = in.next();
    long nanoseconds = in.next();
    if (Math.abs(seconds) >= Long.MAX_VALUE / NANOS_PER_SECOND
        || Math.abs(nanoseconds) >= NANOS_PER_SECOND) {
      throw new ForeignRecordException("its time is impossible");
    }
    return seconds * NANOS_PER_SECOND + nanoseconds;
  }

  public Verdict record() {
    List<KeptTrigger> keep = new ArrayList<>(kept.size());
    for (int i = 0; i < kept.size(); i++) {
      keep.add(new KeptTrigger(kept.readoutCounter(i), kept.reason(i).label, kept.eventId(i)));
    }
    return new Verdict(
        telescopeId,
        startNanos / NANOS_PER_SECOND,
        (int) (startNanos % NANOS_PER_SECOND),
        endNanos / NANOS_PER_SECOND,
        (int) (endNanos % NANOS_PER_SECOND),
        keepAll(),
        keepAllReason,
        firstCounter,
        readoutCount,
        keep,
        obsId,
        idShiftNanos);
  }

  /** Writes the Avro binary of a {@code BatchedVerdict}. */
  public void writeBatched(VarintWriter out) {
    putStretch(out).putText(keepAllReason).put(firstCounter).put(readoutCount);
    out.put(obsId).put(idShiftNanos).put(idsPerNanosecond).put(kept.size());
    out.putBytes(kept.pack(firstCounter, idsPerNanosecond));
  }

  private VarintWriter putStretch(VarintWriter out) {
    out.put(telescopeId).put(startNanos / NANOS_PER_SECOND).put(startNanos % NANOS_PER_SECOND);
    return out.put(endNanos / NANOS_PER_SECOND).put(endNanos % NANOS_PER_SECOND);
  }

  public static CameraVerdict readBatched(VarintReader in) {
    int telescopeId = in.nextInt();
    long startNanos = nanos(in);
    long endNanos = nanos(in);
    String reason = in.nextText();
    long firstCounter = in.next();
    int readoutCount = in.nextInt();
    long obsId = in.next();
    long idShiftNanos = in.next();
    int idsPerNanosecond = in.nextInt();
    return new CameraVerdict(
        telescopeId,
        startNanos,
        endNanos,
        reason,
        firstCounter,
        readoutCount,
        obsId,
        idShiftNanos,
        idsPerNanosecond,
        KeptTriggers.unpack(firstCounter, idsPerNanosecond, in.nextInt(), in.nextBytes()));
  }

  /** Writes the Avro binary of a {@code VerdictBatch}. */
  public static VarintWriter writeBatch(List<CameraVerdict> verdicts, VarintWriter out) {
    return AvroColumns.putList(out, verdicts, CameraVerdict::writeBatched);
  }

  /**
   * Reads the Avro binary of a {@code VerdictBatch}, which ends with its array.
   *
   * @throws ForeignRecordException if it is cut or padded
   */
  public static List<CameraVerdict> readBatch(ByteBuffer avro) {
    return AvroColumns.whole(avro, in -> AvroColumns.list(in, CameraVerdict::readBatched));
  }
}
