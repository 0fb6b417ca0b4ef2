package io.ticks.engine.search;

import io.ticks.engine.model.Coincidences;
import io.ticks.engine.model.EventIds;
import io.ticks.engine.model.TriggerRows;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.CoincidenceMember;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Coincidences of one subarray within one second, in reused columns, and their Avro forms. */
final class FoundCoincidences implements Coincidences {
  /** A batch of this many members, and one coincidence of as many again, stays under 1 MiB. */
  static final int FULL_MEMBERS = 16_384;

  private static final long NANOS_PER_SECOND = 1_000_000_000L;
  private static final long LOW_32 = 0xFFFF_FFFFL;

  private final int subarray;
  private final EventIds ids;
  private long taiSeconds;
  private int size;
  private int members;

  private int[] nanoseconds = new int[64];
  private int[] multiplicities = new int[64];
  private int[] memberStarts = new int[65];
  private int[] telescopeIds = new int[64];
  private int[] offsets = new int[64];
  private int[] stampOffsets = new int[64];
  private long[] counters = new long[64];
  private int[] infos = new int[64];
  private int[] distinct = new int[64];
  private long[] scratch = new long[64];

  FoundCoincidences(int subarray, EventIds ids) {
    this.ids = ids;
    this.subarray = subarray;
  }

  void clear() {
    size = 0;
    members = 0;
  }

  /** Starts a coincidence, whose members follow. */
  void begin(long taiNanos, int multiplicity, int memberCount) {
    if (members + memberCount > offsets.length) {
      int capacity = 2 * (members + memberCount);
      nanoseconds = Arrays.copyOf(nanoseconds, capacity);
      multiplicities = Arrays.copyOf(multiplicities, capacity);
      memberStarts = Arrays.copyOf(memberStarts, capacity + 1);
      telescopeIds = Arrays.copyOf(telescopeIds, capacity);
      offsets = Arrays.copyOf(offsets, capacity);
      stampOffsets = Arrays.copyOf(stampOffsets, capacity);
      counters = Arrays.copyOf(counters, capacity);
      infos = Arrays.copyOf(infos, capacity);
      distinct = new int[capacity];
      scratch = new long[capacity];
    }
    if (size == 0) {
      taiSeconds = Math.floorDiv(taiNanos, NANOS_PER_SECOND);
    }
    nanoseconds[size] = (int) (taiNanos - taiSeconds * NANOS_PER_SECOND);
    multiplicities[size] = multiplicity;
    memberStarts[++size] = members + memberCount;
  }

  void addMember(
      int telescopeId, int offsetNanos, int stampOffsetNanos, long counterPair, int info) {
    telescopeIds[members] = telescopeId;
    offsets[members] = offsetNanos;
    stampOffsets[members] = stampOffsetNanos;
    counters[members] = counterPair;
    infos[members++] = info;
  }

  int members() {
    return members;
  }

  @Override
  public int subarray() {
    return subarray;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public long firstNanos() {
    return taiSeconds * NANOS_PER_SECOND + nanoseconds[0];
  }

  @Override
  public Coincidence record(int i) {
    List<CoincidenceMember> triggers = new ArrayList<>();
    for (int m = memberStarts[i]; m < memberStarts[i + 1]; m++) {
      long stamp = stampNanos(i, m);
      triggers.add(
          new CoincidenceMember(
              telescopeIds[m],
              stamp / NANOS_PER_SECOND,
              (int) (stamp % NANOS_PER_SECOND),
              offsets[m],
              counters[m] >>> 32,
              counters[m] & LOW_32,
              TriggerRows.isBusy(infos[m]),
              TriggerRows.spiOf(infos[m])));
    }
    sortTelescopes(i);
    List<Integer> telescopes = Arrays.stream(distinct, 0, multiplicities[i]).boxed().toList();
    return new Coincidence(
        subarray,
        taiSeconds,
        nanoseconds[i],
        multiplicities[i],
        telescopes,
        triggers,
        ids.obsId(),
        eventId(i));
  }

  @Override
  public VarintWriter write(int i, VarintWriter out) {
    out.put(subarray).put(taiSeconds).put(nanoseconds[i]).put(multiplicities[i]);
    sortTelescopes(i);
    column(out, distinct, multiplicities[i]);
    out.put(memberStarts[i + 1] - memberStarts[i]);
    for (int m = memberStarts[i]; m < memberStarts[i + 1]; m++) {
      long stamp = stampNanos(i, m);
      out.put(telescopeIds[m])
          .put(stamp / NANOS_PER_SECOND)
          .put(stamp % NANOS_PER_SECOND)
          .put(offsets[m])
          .put(counters[m] >>> 32)
          .put(counters[m] & LOW_32)
          .put(TriggerRows.isBusy(infos[m]))
          .put(TriggerRows.spiOf(infos[m]));
    }
    return out.put(0).put(ids.obsId()).put(eventId(i));
  }

  @Override
  public VarintWriter writeBatch(VarintWriter out) {
    out.put(subarray).put(taiSeconds);
    column(out, nanoseconds, size);
    column(out, multiplicities, size);
    for (int i = 0; i < size; i++) {
      scratch[i] = (long) memberStarts[i + 1] - memberStarts[i];
    }
    out.putArray(scratch, size);
    column(out, telescopeIds, members);
    column(out, offsets, members);
    column(out, stampOffsets, members);
    for (int m = 0; m < members; m++) {
      scratch[m] = counters[m] >>> 32;
    }
    out.putArray(scratch, members);
    for (int m = 0; m < members; m++) {
      scratch[m] = counters[m] & LOW_32;
    }
    out.putArray(scratch, members);
    for (int m = 0; m < members; m++) {
      scratch[m] = TriggerRows.isBusy(infos[m]) ? VarintWriter.TRUE : 0;
    }
    out.putArray(scratch, members);
    for (int m = 0; m < members; m++) {
      scratch[m] = TriggerRows.spiOf(infos[m]);
    }
    out.putArray(scratch, members);
    return out.put(ids.obsId()).put(eventId(0)).put(ids.perNanosecond());
  }

  private void column(VarintWriter out, int[] values, int count) {
    for (int i = 0; i < count; i++) {
      scratch[i] = values[i];
    }
    out.putArray(scratch, count);
  }

  private long eventId(int i) {
    return ids.ofCoincidence(taiSeconds * NANOS_PER_SECOND + nanoseconds[i]);
  }

  private long stampNanos(int i, int member) {
    return taiSeconds * NANOS_PER_SECOND + nanoseconds[i] + stampOffsets[member];
  }

  /** Leaves the coincidence's distinct telescopes, ascending, at the start of {@code distinct}. */
  private void sortTelescopes(int i) {
    int count = memberStarts[i + 1] - memberStarts[i];
    System.arraycopy(telescopeIds, memberStarts[i], distinct, 0, count);
    Arrays.sort(distinct, 0, count);
    for (int read = 1, kept = 1; read < count; read++) {
      if (distinct[read] != distinct[kept - 1]) {
        distinct[kept++] = distinct[read];
      }
    }
  }
}
