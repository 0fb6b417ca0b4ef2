package io.ticks.cli.internal.print;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ticks.schemas.Coincidence;
import io.ticks.schemas.CoincidenceMember;
import io.ticks.schemas.internal.codec.CoincidenceColumns;
import java.util.Arrays;

/**
 * Lays out a batch of coincidences as CSV or JSON straight from its columns. With an object for
 * each value, printing falls behind the app.
 */
final class BatchLines {
  private static final long NANOS_PER_SECOND = 1_000_000_000;

  private static final byte[] TRUE = "true".getBytes(UTF_8);
  private static final byte[] FALSE = "false".getBytes(UTF_8);

  private final boolean json;

  // The text before each field's value.
  private final byte[][] keys;
  private final byte[][] memberKeys;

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

  /** Appends one coincidence's line. */
  void line(CoincidenceColumns batch, int i, Text text) {
    int from = batch.firstMember(i);
    int to = batch.firstMember(i + 1);
    text.append(keys[0]).append(batch.subarray());
    text.append(keys[1]).append(batch.taiSeconds());
    text.append(keys[2]).append(batch.nanoseconds(i));
    text.append(keys[3]).append(batch.multiplicity(i));
    telescopeIds(batch, from, to, text.append(keys[4]));
    text.append(keys[5]);
    (json ? text : text.append('"')).append('[');
    for (int member = from; member < to; member++) {
      member(batch, i, member, member == from ? text : text.append(','));
    }
    text.append(']');
    (json ? text : text.append('"')).append(keys[6]).append(batch.obsId());
    text.append(keys[7]).append(batch.eventId(i));
    if (json) {
      text.append('}');
    }
  }

  private void telescopeIds(CoincidenceColumns batch, int from, int to, Text text) {
    int count = to - from;
    if (telescopes.length < count) {
      telescopes = new long[count];
    }
    for (int i = 0; i < count; i++) {
      telescopes[i] = batch.telescopeId(from + i);
    }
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

  private void member(CoincidenceColumns batch, int i, int member, Text text) {
    long stamp = batch.stampNanos(i, member);
    text.append(memberKeys[0]).append(batch.telescopeId(member));
    text.append(memberKeys[1]).append(Math.floorDiv(stamp, NANOS_PER_SECOND));
    text.append(memberKeys[2]).append(Math.floorMod(stamp, NANOS_PER_SECOND));
    text.append(memberKeys[3]).append(batch.offsetNanos(member));
    text.append(memberKeys[4]).append(batch.readoutCounter(member));
    text.append(memberKeys[5]).append(batch.busyCounter(member));
    text.append(memberKeys[6]).append(batch.busy(member) ? TRUE : FALSE);
    text.append(memberKeys[7]).append(batch.spi(member)).append('}');
  }
}
