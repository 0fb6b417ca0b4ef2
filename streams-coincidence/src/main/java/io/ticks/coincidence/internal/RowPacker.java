package io.ticks.coincidence.internal;

import io.ticks.schemas.internal.VarintReader;
import io.ticks.schemas.internal.Varints;

/** Packs triggers as differences, about six bytes each. This is a stored format. */
final class RowPacker {
  private final Varints packed = new Varints();
  private long sequence;
  private long stampNanos;
  private long counters;

  void add(long nextSequence, long nextStampNanos, long nextCounters, int info) {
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
  void moveTo(Varints out) {
    out.putBytes(packed);
    packed.clear();
    sequence = 0;
    stampNanos = 0;
    counters = 0;
  }

  /** Reads packed triggers in order, as far as it is asked to each time. */
  static final class Unpacker {
    private final VarintReader in;
    private long sequence;
    private long stampNanos;
    private int readout;
    private int busy;

    Unpacker(byte[] packed) {
      in = new VarintReader(packed);
      sequence = in.remaining() > 0 ? in.next() : Long.MAX_VALUE;
    }

    /** Adds those numbered from {@code from} up to {@code to}, and passes over earlier ones. */
    void unpack(long from, long to, Rows into) {
      while (sequence < to) {
        stampNanos += in.next();
        readout += in.nextInt();
        busy += in.nextInt();
        int info = in.nextInt();
        if (sequence >= from) {
          into.add(stampNanos, Rows.counters(readout, busy), info);
        }
        sequence = in.remaining() > 0 ? sequence + in.next() : Long.MAX_VALUE;
      }
    }
  }
}
