package io.ticks.schemas.internal.codec;

import io.ticks.schemas.internal.binary.AvroColumns;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.model.ForeignRecordException;

/** The triggers that one verdict lists, in time order, and their packed form. */
public final class KeptTriggers {
  public static final KeptTriggers NONE = new KeptTriggers(0);

  private static final int CODE_BITS = 4;
  private static final int SKIP_BITS = 2;

  /** In place of the number of triggers passed over: this one is spelt out. */
  private static final int SPELT_OUT = 3;

  /** For each trigger, its read-out counter and then its reason's code. */
  private final long[] entries;

  private final long[] eventIds;
  private int size;

  public KeptTriggers(int capacity) {
    entries = new long[capacity];
    eventIds = new long[capacity];
  }

  public void add(long readoutCounter, KeepReason reason, long eventId) {
    entries[size] = readoutCounter << CODE_BITS | reason.code;
    eventIds[size++] = eventId;
  }

  public int size() {
    return size;
  }

  public long readoutCounter(int i) {
    return entries[i] >>> CODE_BITS;
  }

  public KeepReason reason(int i) {
    return KeepReason.ofCode((int) entries[i] & ((1 << CODE_BITS) - 1));
  }

  public long eventId(int i) {
    return eventIds[i];
  }

  /** This is a stored format, which docs/topics.md describes. */
  VarintWriter pack(long firstCounter, int idsPerNanosecond) {
    VarintWriter out = new VarintWriter(4 * size);
    long nextCounter = firstCounter;
    long coincidenceId = 0;
    for (int i = 0; i < size; i++) {
      long skipped = readoutCounter(i) - nextCounter;
      long idStep = eventIds[i] - coincidenceId;
      long nanos = idStep / idsPerNanosecond;
      KeepReason reason = reason(i);
      boolean coincides = reason == KeepReason.COINCIDENCE;
      if (coincides && skipped >= 0 && skipped < SPELT_OUT && nanos * idsPerNanosecond == idStep) {
        out.put(nanos << SKIP_BITS | skipped);
      } else {
        out.put((long) reason.code << SKIP_BITS | SPELT_OUT).put(skipped).put(idStep);
      }
      nextCounter += skipped + 1;
      coincidenceId = coincides ? eventIds[i] : coincidenceId;
    }
    return out;
  }

  /** Reads the Avro binary of an array of {@code KeptTrigger}. */
  static KeptTriggers read(VarintReader in) {
    KeptTriggers kept = NONE;
    for (int count; (count = AvroColumns.blockLength(in, ForeignRecordException::new)) > 0; ) {
      KeptTriggers more = new KeptTriggers(kept.size + count);
      System.arraycopy(kept.entries, 0, more.entries, 0, kept.size);
      System.arraycopy(kept.eventIds, 0, more.eventIds, 0, kept.size);
      more.size = kept.size;
      for (kept = more; count > 0; count--) {
        long counter = in.next();
        int length = in.skipBytes();
        kept.add(
            counter,
            KeepReason.ofLabel(in.bytes(), in.position() - length, in.position()),
            in.next());
      }
    }
    return kept;
  }

  static KeptTriggers unpack(long firstCounter, int idsPerNanosecond, int count, byte[] packed) {
    if (count < 0 || count > packed.length) {
      throw new IndexOutOfBoundsException("a count of " + count);
    }
    KeptTriggers kept = new KeptTriggers(count);
    VarintReader in = new VarintReader(packed);
    long counter = firstCounter - 1;
    long coincidenceId = 0;
    while (kept.size < count) {
      long head = in.next();
      boolean speltOut = (head & SPELT_OUT) == SPELT_OUT;
      KeepReason reason = KeepReason.ofCode(speltOut ? (int) (head >> SKIP_BITS) : 0);
      counter += 1 + (speltOut ? in.next() : head & SPELT_OUT);
      long id = coincidenceId + (speltOut ? in.next() : (head >> SKIP_BITS) * idsPerNanosecond);
      kept.add(counter, reason, id);
      coincidenceId = reason == KeepReason.COINCIDENCE ? id : coincidenceId;
    }
    return kept;
  }
}
