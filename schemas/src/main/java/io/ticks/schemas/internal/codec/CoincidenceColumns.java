package io.ticks.schemas.internal.codec;

import io.ticks.schemas.Coincidence;
import io.ticks.schemas.CoincidenceBatch;
import io.ticks.schemas.CoincidenceMember;
import io.ticks.schemas.internal.binary.AvroColumns;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.model.ForeignRecordException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * A {@link CoincidenceBatch} in primitive arrays. Its coincidences are numbered from 0, and so are
 * the members of all of them together.
 */
public final class CoincidenceColumns {
  private static final long NANOS_PER_SECOND = 1_000_000_000;

  // The batch's arrays in their order: first those of coincidences, then those of members.
  private static final int NANOSECONDS = 0;
  private static final int MULTIPLICITY = 1;
  private static final int MEMBER_COUNT = 2;
  private static final int TELESCOPE = 3;
  private static final int OFFSET = 4;
  private static final int STAMP_OFFSET = 5;
  private static final int READOUT_COUNTER = 6;
  private static final int BUSY_COUNTER = 7;
  private static final int BUSY = 8;
  private static final int SPI = 9;

  private final long[][] columns = new long[SPI + 1][0];
  private final int subarray;
  private final long taiSeconds;
  private final int[] firstMembers;
  private final long obsId;
  private final long firstEventId;
  private final long idsPerNanosecond;

  private CoincidenceColumns(VarintReader in) {
    AvroColumns arrays = new AvroColumns(columns, ForeignRecordException::new);
    subarray = in.nextInt();
    taiSeconds = in.next();
    int size = arrays.read(in, NANOSECONDS);
    require(arrays.read(in, MULTIPLICITY) == size && arrays.read(in, MEMBER_COUNT) == size);
    firstMembers = new int[size + 1];
    for (int i = 0; i < size; i++) {
      long members = columns[MEMBER_COUNT][i];
      require(members > 0 && members <= in.remaining() - firstMembers[i]);
      firstMembers[i + 1] = firstMembers[i] + (int) members;
    }
    for (int column = TELESCOPE; column <= SPI; column++) {
      require(arrays.read(in, column) == firstMembers[size]);
    }
    obsId = in.next();
    firstEventId = in.next();
    idsPerNanosecond = in.next();
  }

  /**
   * Reads the Avro binary of a batch, which ends with its array.
   *
   * @throws ForeignRecordException if it is cut or padded, or its arrays do not fit together
   */
  public static CoincidenceColumns read(ByteBuffer avro) {
    return AvroColumns.whole(avro, CoincidenceColumns::new);
  }

  private static void require(boolean even) {
    if (!even) {
      throw new ForeignRecordException("the lengths of its arrays do not fit together");
    }
  }

  public int size() {
    return firstMembers.length - 1;
  }

  public int subarray() {
    return subarray;
  }

  public long obsId() {
    return obsId;
  }

  public long taiSeconds() {
    return taiSeconds;
  }

  public int nanoseconds(int i) {
    return (int) columns[NANOSECONDS][i];
  }

  public int multiplicity(int i) {
    return (int) columns[MULTIPLICITY][i];
  }

  public long eventId(int i) {
    return firstEventId + (nanoseconds(i) - (long) nanoseconds(0)) * idsPerNanosecond;
  }

  /** A coincidence's members run from here up to the next one's. {@code i} may be the size. */
  public int firstMember(int i) {
    return firstMembers[i];
  }

  public int telescopeId(int member) {
    return (int) columns[TELESCOPE][member];
  }

  /** The raw stamp of a member of coincidence {@code i}. */
  public long stampNanos(int i, int member) {
    return taiSeconds * NANOS_PER_SECOND + nanoseconds(i) + columns[STAMP_OFFSET][member];
  }

  public int offsetNanos(int member) {
    return (int) columns[OFFSET][member];
  }

  public long readoutCounter(int member) {
    return columns[READOUT_COUNTER][member];
  }

  public long busyCounter(int member) {
    return columns[BUSY_COUNTER][member];
  }

  public boolean busy(int member) {
    return columns[BUSY][member] != 0;
  }

  public int spi(int member) {
    return (int) columns[SPI][member];
  }

  public Coincidence record(int i) {
    List<CoincidenceMember> members = new ArrayList<>();
    List<Integer> telescopeIds = new ArrayList<>();
    for (int member = firstMember(i); member < firstMember(i + 1); member++) {
      long stampNanos = stampNanos(i, member);
      members.add(
          new CoincidenceMember(
              telescopeId(member),
              Math.floorDiv(stampNanos, NANOS_PER_SECOND),
              (int) Math.floorMod(stampNanos, NANOS_PER_SECOND),
              offsetNanos(member),
              readoutCounter(member),
              busyCounter(member),
              busy(member),
              spi(member)));
      int place = Collections.binarySearch(telescopeIds, telescopeId(member));
      if (place < 0) {
        telescopeIds.add(~place, telescopeId(member));
      }
    }
    return new Coincidence(
        subarray,
        taiSeconds,
        nanoseconds(i),
        multiplicity(i),
        telescopeIds,
        members,
        obsId,
        eventId(i));
  }
}
