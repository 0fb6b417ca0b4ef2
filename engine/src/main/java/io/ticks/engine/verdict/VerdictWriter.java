package io.ticks.engine.verdict;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ticks.array.Telescope;
import io.ticks.engine.model.Results;
import io.ticks.engine.route.TriggerRows;
import io.ticks.engine.slice.Slice;
import io.ticks.protocol.TriggerClass;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.EnumMap;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Writes what a camera keeps from a slice, as the Avro binary of a {@code Verdict}. */
final class VerdictWriter {
  /** A longer list might not fit in a record. */
  private static final int MAX_LISTED = 40_000;

  private static final long NANOS_PER_SECOND = 1_000_000_000L;
  private static final byte[] COINCIDENCE = "coincidence".getBytes(UTF_8);
  private static final byte[] MUON = "muon".getBytes(UTF_8);

  private final Map<TriggerClass, byte[]> alwaysKept = new EnumMap<>(TriggerClass.class);
  private final int muonMask;
  private final Results results;
  private final VarintWriter out = new VarintWriter();

  VerdictWriter(OptionalInt muonBit, Results results) {
    this.results = results;
    muonMask = muonBit.isPresent() ? 1 << muonBit.getAsInt() : 0;
    for (TriggerClass type : TriggerClass.values()) {
      if (type != TriggerClass.PHYSICS && type != TriggerClass.UNKNOWN) {
        alwaysKept.put(type, type.label().getBytes(UTF_8));
      }
    }
  }

  /** {@code unsafe} says why the camera must keep everything, or is empty. */
  void publish(
      Telescope telescope,
      Slice slice,
      Slice.Piece piece,
      Slice.RowRange core,
      boolean[] isMember,
      String unsafe) {
    TriggerRows rows = piece.rows;
    long endNanos = slice.coreEndNanos() + telescope.delayNanos();
    int from = core.from();
    int to = core.to();
    long firstCounter = 0;
    int judged = 0;
    int kept = 0;
    for (int row = to - 1; row >= from; row--) {
      if (!TriggerRows.isBusy(rows.info(row))) {
        firstCounter = rows.counters(row) >>> 32;
        judged++;
        kept += reason(rows.info(row), isMember[row]) == null ? 0 : 1;
      }
    }
    byte[] why = (kept > MAX_LISTED ? "too many triggers to list" : unsafe).getBytes(UTF_8);
    long startNanos = Math.max(0, piece.verdictStartNanos + telescope.delayNanos());
    out.clear()
        .put(telescope.id())
        .put(startNanos / NANOS_PER_SECOND)
        .put(startNanos % NANOS_PER_SECOND)
        .put(endNanos / NANOS_PER_SECOND)
        .put(endNanos % NANOS_PER_SECOND);
    out.put(why.length > 0).putBytes(why, why.length).put(firstCounter).put(judged);
    if (kept > 0 && kept <= MAX_LISTED) {
      out.put(kept);
      for (int row = from; row < to; row++) {
        int info = rows.info(row);
        byte[] reason = TriggerRows.isBusy(info) ? null : reason(info, isMember[row]);
        if (reason != null) {
          out.put(rows.counters(row) >>> 32).putBytes(reason, reason.length);
        }
      }
    }
    results.verdict(telescope.id(), why.length > 0, out.put(0));
  }

  /**
   * A pedestal is a pedestal even when it coincides, as it does when all cameras take one at once.
   */
  private byte @Nullable [] reason(int info, boolean member) {
    int spi = TriggerRows.spiOf(info);
    byte[] type = alwaysKept.get(TriggerClass.of(spi));
    if (type != null) {
      return type;
    }
    boolean muon = (spi & muonMask) != 0 && spi != TriggerClass.SPI_TIMEOUT;
    return member ? COINCIDENCE : muon ? MUON : null;
  }
}
