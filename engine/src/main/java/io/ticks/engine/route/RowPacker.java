package io.ticks.engine.route;

import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;

/** Packs triggers as differences, about six bytes each. This is a stored format. */
public final class RowPacker {
  private final VarintWriter packed = new VarintWriter();
  private long sequence;
  private long stampNanos;
  private long counters;

  public void add(long nextSequence, long nextStampNanos, long nextCounters, int info) {
    packed
        .put(nextSequence - sequence)
        .put(nextStampNanos - stampNanos)
        .put((int) (nextCounters >> 32) - (int) (counters >> 32))
        .put((int) nextCounters - (int) counters)
        .put(info);
    sequence = nextSequence;
    stampNanos = nextStampNanos;
    counters = nextCounters;
  }

  int length() {
    return packed.length();
  }

  /** Writes the triggers as one string of bytes, and starts afresh. */
  public void moveTo(VarintWriter out) {
    out.putBytes(packed);
    packed.clear();
    sequence = 0;
    stampNanos = 0;
    counters = 0;
  }

  /** Reads packed triggers in order, as far as it is asked to each time. */
  public static final class Unpacker {
    private final VarintReader in;
    private long sequence;
    private long stampNanos;
    private int readout;
    private int busy;

    public Unpacker(byte[] packed) {
      in = new VarintReader(packed);
      sequence = in.remaining() > 0 ? in.next() : Long.MAX_VALUE;
    }

    /** Adds those numbered from {@code from} up to {@code to}, and passes over earlier ones. */
    public void unpack(long from, long to, TriggerRows into) {
      while (sequence < to) {
        stampNanos += in.next();
        readout += in.nextInt();
        busy += in.nextInt();
        int info = in.nextInt();
        if (sequence >= from) {
          into.add(stampNanos, TriggerRows.counters(readout, busy), info);
        }
        sequence = in.remaining() > 0 ? sequence + in.next() : Long.MAX_VALUE;
      }
    }
  }
}
