package io.ticks.cli.internal.print;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ticks.schemas.Coincidence;
import io.ticks.schemas.CoincidenceMember;
import io.ticks.schemas.internal.binary.AvroColumns;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.model.ForeignRecordException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Lays out a batch of coincidences as CSV or JSON straight from its Avro binary. With an object for
 * each value, printing falls behind the app.
 */
final class BatchLines {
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

  private static final byte[] TRUE = "true".getBytes(UTF_8);
  private static final byte[] FALSE = "false".getBytes(UTF_8);

  private final long[][] columns = new long[SPI + 1][1024];
  private final AvroColumns arrays = new AvroColumns(columns, ForeignRecordException::new);
  private final boolean json;

  // The text before each field's value.
  private final byte[][] keys;
  private final byte[][] memberKeys;

  // The batch in hand.
  private long subarray;
  private long seconds;
  private int size;
  private long obsId;
  private long firstEventId;
  private long idsPerNanosecond;
  private long[] telescopes = new long[64];

  BatchLines(boolean json) {
    this.json = json;
    keys =
        Coincidence.getClassSchema().getFields().stream()
            .map(field -> json ? JsonText.before(field, "\"") : field.pos() == 0 ? "" : ",")
            .map(key -> key.getBytes(UTF_8))
            .toArray(byte[][]::new);
    memberKeys =
        CoincidenceMember.getClassSchema().getFields().stream()
            .map(field -> JsonText.before(field, json ? "\"" : "\"\"").getBytes(UTF_8))
            .toArray(byte[][]::new);
  }

  /** Appends all its lines, or none if it throws {@link ForeignRecordException}. */
  void append(ByteBuffer batch, Text text, Runnable endLine) {
    try {
      read(new VarintReader(batch.array(), batch.arrayOffset() + batch.position()));
    } catch (IndexOutOfBoundsException e) {
      throw new ForeignRecordException("it is shorter than its schema");
    }
    for (int i = 0, from = 0; i < size; i++) {
      int to = from + (int) columns[MEMBER_COUNT][i];
      line(i, from, to, text);
      endLine.run();
      from = to;
    }
  }

  private void read(VarintReader in) {
    subarray = in.next();
    seconds = in.next();
    size = arrays.read(in, NANOSECONDS);
    boolean even = arrays.read(in, MULTIPLICITY) == size && arrays.read(in, MEMBER_COUNT) == size;
    long members = 0;
    for (int i = 0; even && i < size; i++) {
      even = columns[MEMBER_COUNT][i] > 0 && columns[MEMBER_COUNT][i] <= in.remaining();
      members += columns[MEMBER_COUNT][i];
    }
    for (int column = TELESCOPE; even && column <= SPI; column++) {
      even = arrays.read(in, column) == members;
    }
    if (!even) {
      throw new ForeignRecordException("the lengths of its arrays do not fit together");
    }
    obsId = in.next();
    firstEventId = in.next();
    idsPerNanosecond = in.next();
    if (in.remaining() > 0) {
      throw new ForeignRecordException("it is longer than its schema");
    }
  }

  private void line(int i, int from, int to, Text text) {
    long nanoseconds = columns[NANOSECONDS][i];
    text.append(keys[0]).append(subarray);
    text.append(keys[1]).append(seconds);
    text.append(keys[2]).append(nanoseconds);
    text.append(keys[3]).append(columns[MULTIPLICITY][i]);
    telescopeIds(from, to, text.append(keys[4]));
    text.append(keys[5]);
    (json ? text : text.append('"')).append('[');
    for (int member = from; member < to; member++) {
      member(nanoseconds, member, member == from ? text : text.append(','));
    }
    text.append(']');
    (json ? text : text.append('"')).append(keys[6]).append(obsId);
    text.append(keys[7])
        .append(firstEventId + (nanoseconds - columns[NANOSECONDS][0]) * idsPerNanosecond);
    if (json) {
      text.append('}');
    }
  }

  private void telescopeIds(int from, int to, Text text) {
    int count = to - from;
    if (telescopes.length < count) {
      telescopes = new long[count];
    }
    System.arraycopy(columns[TELESCOPE], from, telescopes, 0, count);
    Arrays.sort(telescopes, 0, count);
    (json ? text.append('[') : text).append(telescopes[0]);
    for (int i = 1; i < count; i++) {
      if (telescopes[i] != telescopes[i - 1]) {
        text.append(json ? ',' : ' ').append(telescopes[i]);
      }
    }
    if (json) {
      text.append(']');
    }
  }

  private void member(long nanoseconds, int member, Text text) {
    long stamp = nanoseconds + columns[STAMP_OFFSET][member];
    text.append(memberKeys[0]).append(columns[TELESCOPE][member]);
    text.append(memberKeys[1]).append(seconds + Math.floorDiv(stamp, NANOS_PER_SECOND));
    text.append(memberKeys[2]).append(Math.floorMod(stamp, NANOS_PER_SECOND));
    text.append(memberKeys[3]).append(columns[OFFSET][member]);
    text.append(memberKeys[4]).append(columns[READOUT_COUNTER][member]);
    text.append(memberKeys[5]).append(columns[BUSY_COUNTER][member]);
    text.append(memberKeys[6]).append(columns[BUSY][member] == 0 ? FALSE : TRUE);
    text.append(memberKeys[7]).append(columns[SPI][member]).append('}');
  }
}
