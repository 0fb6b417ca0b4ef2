package io.ticks.engine.slice;

import io.ticks.array.Telescope;
import io.ticks.engine.model.TriggerRows;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.List;

/** Writes and reads the open slices of some telescopes, with their triggers. */
final class SliceSnapshots {
  private SliceSnapshots() {}

  static void write(Slice slice, List<Telescope> telescopes, VarintWriter out) {
    out.put(slice.index).put(slice.serial).put(slice.firstArrivalMillis).put(slice.afterJump);
    out.put(slice.lastArrivalMillis).put(slice.publishedDigest);
    for (int board = 0; board < slice.pieces.length; board++) {
      Slice.Piece piece = slice.pieces[board];
      if (piece != null) {
        piece.rows.write(out.put(telescopes.get(board).id()));
        out.put(piece.reachNanos).put(piece.verdictStartNanos).put(piece.incomplete);
      }
    }
    out.put(0);
  }

  /** It leaves out the telescopes that are no longer among these. */
  static Slice read(VarintReader in, List<Integer> ids) {
    Slice slice = new Slice(in.next(), in.next(), in.next(), in.nextBoolean(), ids.size());
    slice.lastArrivalMillis = in.next();
    slice.publishedDigest = in.next();
    for (int id = in.nextInt(); id != 0; id = in.nextInt()) {
      TriggerRows rows = TriggerRows.read(in);
      int board = ids.indexOf(id);
      Slice.Piece piece = board < 0 ? new Slice.Piece(0) : slice.add(board, rows, 0, rows.size());
      piece.reachNanos = in.next();
      piece.verdictStartNanos = in.next();
      piece.incomplete = in.nextBoolean();
    }
    return slice;
  }
}
