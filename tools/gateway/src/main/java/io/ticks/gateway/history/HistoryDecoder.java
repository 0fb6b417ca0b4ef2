package io.ticks.gateway.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ticks.protocol.internal.swat.SwatTrigger;
import io.ticks.schemas.internal.binary.AvroColumns;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.model.ForeignRecordException;
import java.util.Arrays;
import java.util.OptionalLong;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Adds triggers, progress and verdicts to their telescopes' histories, straight from their Avro
 * binary. Each method takes a record that fills an array from an offset on, and throws {@link
 * ForeignRecordException} or {@link IndexOutOfBoundsException} if it is not what it should be.
 */
public final class HistoryDecoder {
  private static final long NANOS_PER_SECOND = 1_000_000_000;
  private static final long MAX_SECONDS = 1L << 33;

  private static final int NANOSECONDS = 0;
  private static final int BUSY = 1;
  private static final int COUNTER = 2;
  private static final int SPI = 3;
  private static final int UNUSED = -1;

  /** For each of SWAT's types but the shower candidate, the reasons to keep that stand for it. */
  private static final byte[][][] REASONS = {
    labels("calibration", "single_pe", "pedestal"),
    labels("muon"),
    labels("software", "slow_control")
  };

  private final IntFunction<@Nullable TelescopeHistory> histories;
  private final long[][] columns = new long[SPI + 1][1024];
  private final AvroColumns arrays = new AvroColumns(columns, ForeignRecordException::new);

  private long logMillis;

  /** Records of a telescope that has no history are passed over. */
  public HistoryDecoder(IntFunction<@Nullable TelescopeHistory> histories) {
    this.histories = histories;
  }

  /** The records of triggers and progress that follow have this time. */
  public void logged(long millis) {
    logMillis = millis;
  }

  /** How far the log has been read, if at all. */
  public OptionalLong readMillis() {
    return logMillis == 0 ? OptionalLong.empty() : OptionalLong.of(logMillis);
  }

  public void trigger(byte[] avro, int offset, long nowMillis) {
    VarintReader in = new VarintReader(avro, offset);
    TelescopeHistory history = histories.apply(in.nextInt());
    long stampNanos = nanos(in.next(), in.next());
    in.skip(1); // time_valid
    boolean busy = in.nextBoolean();
    int counter = in.nextInt();
    in.skip(4); // The other counters
    int spi = in.nextInt();
    if (history != null && !busy) {
      history.triggers().logged(logMillis);
      history.triggers().add(stampNanos, counter, spi, nowMillis);
    }
  }

  public void batch(byte[] avro, int offset, long nowMillis) {
    VarintReader in = new VarintReader(avro, offset);
    TelescopeHistory history = histories.apply(in.nextInt());
    if (history == null) {
      return;
    }
    history.triggers().logged(logMillis);
    in.skip(2); // session and first_sequence
    long seconds = in.next();
    in.skip(3); // pps_counter, time_valid and second_uncertain
    int size = arrays.read(in, NANOSECONDS);
    for (int column : new int[] {BUSY, COUNTER, UNUSED, UNUSED, UNUSED, SPI}) {
      if (arrays.read(in, column) != size) {
        throw new ForeignRecordException("its arrays differ in length");
      }
    }
    for (int i = 0; i < size; i++) {
      if (columns[BUSY][i] == 0) {
        history
            .triggers()
            .add(
                nanos(seconds, columns[NANOSECONDS][i]),
                (int) columns[COUNTER][i],
                (int) columns[SPI][i],
                nowMillis);
      }
    }
  }

  public void progress(byte[] avro, int offset) {
    VarintReader in = new VarintReader(avro, offset);
    TelescopeHistory history = histories.apply(in.nextInt());
    long sessionMillis = in.next();
    in.skip(1); // end_sequence
    int triggers = in.nextInt();
    long arrivalMillis = in.next();
    in.skip(5); // heard_ms, and the first and last stamps
    if (history != null) {
      history.triggers().start.progress(triggers, in.nextBoolean(), arrivalMillis - sessionMillis);
    }
  }

  public void verdict(byte[] avro, int offset, long nowMillis) {
    VarintReader in = new VarintReader(avro, offset);
    TelescopeHistory history = histories.apply(in.nextInt());
    if (history == null) {
      return;
    }
    long startNanos = nanos(in.next(), in.next());
    long endNanos = nanos(in.next(), in.next());
    boolean keepAll = in.nextBoolean();
    in.skipBytes(); // keep_all_reason
    int firstCounter = in.nextInt();
    int judged = in.nextInt();
    long[] keys = {};
    long[] eventIds = {};
    for (int count = arrays.blockLength(in); count > 0; count = arrays.blockLength(in)) {
      keys = Arrays.copyOf(keys, keys.length + count);
      eventIds = Arrays.copyOf(eventIds, keys.length);
      for (int i = keys.length - count; i < keys.length; i++) {
        int counter = in.nextInt();
        int length = in.skipBytes();
        keys[i] = StretchVerdict.key(counter, i, type(avro, in.position() - length, in.position()));
        eventIds[i] = in.next();
      }
    }
    history
        .verdicts()
        .add(
            new StretchVerdict(
                startNanos, endNanos, keepAll, firstCounter, judged, in.next(), keys, eventIds),
            nowMillis);
  }

  private static int type(byte[] avro, int from, int to) {
    for (int type = 0; type < REASONS.length; type++) {
      for (byte[] reason : REASONS[type]) {
        if (reason.length == to - from && Arrays.equals(reason, 0, to - from, avro, from, to)) {
          return type;
        }
      }
    }
    return SwatTrigger.SHOWER_CANDIDATE;
  }

  private static long nanos(long seconds, long nanoseconds) {
    if (seconds < 0
        || seconds > MAX_SECONDS
        || nanoseconds < 0
        || nanoseconds >= NANOS_PER_SECOND) {
      throw new ForeignRecordException("its time is impossible");
    }
    return seconds * NANOS_PER_SECOND + nanoseconds;
  }

  private static byte[][] labels(String... reasons) {
    return Arrays.stream(reasons).map(reason -> reason.getBytes(UTF_8)).toArray(byte[][]::new);
  }
}
