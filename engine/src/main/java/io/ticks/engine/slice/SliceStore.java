package io.ticks.engine.slice;

import io.ticks.array.Telescope;
import io.ticks.engine.model.EngineStore;
import io.ticks.engine.route.RowPacker;
import io.ticks.engine.route.TriggerRows;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.List;

/** Keeps a subarray's open slices in the store. A checkpoint writes only what is new in each. */
public final class SliceStore {
  private static final int PART_BITS = 20;
  private static final int FULL_PART_BYTES = 256 << 10;
  private static final int ROWS_PER_ENTRY = 16_384;

  private final EngineStore store;
  private final int subarray;
  private final List<Telescope> telescopes;
  private final VarintWriter part = new VarintWriter();
  private final RowPacker packer = new RowPacker();

  public SliceStore(EngineStore store, int subarray, List<Telescope> telescopes) {
    this.store = store;
    this.subarray = subarray;
    this.telescopes = telescopes;
  }

  void checkpoint(OpenSlices open, VarintWriter snapshot) {
    snapshot.put(open.all().size());
    for (Slice slice : open.all()) {
      for (int board = 0; board < slice.pieces.length; board++) {
        Slice.Piece piece = slice.pieces[board];
        while (piece != null && piece.changed) {
          write(telescopes.get(board).id(), piece);
          if (part.length() >= FULL_PART_BYTES) {
            storePart(slice);
          }
        }
      }
      if (part.length() > 0) {
        storePart(slice);
      }
      snapshot
          .put(slice.index)
          .put(slice.serial)
          .put(slice.firstArrivalMillis)
          .put(slice.afterJump)
          .put(slice.lastArrivalMillis)
          .put(slice.storedParts);
    }
  }

  private void write(int telescopeId, Slice.Piece piece) {
    TriggerRows rows = piece.rows;
    int end = Math.min(rows.size(), piece.storedRows + ROWS_PER_ENTRY);
    for (int i = piece.storedRows; i < end; i++) {
      packer.add(0, rows.stampNanos(i), rows.counters(i), rows.info(i));
    }
    packer.moveTo(
        part.put(telescopeId)
            .put(piece.reachNanos)
            .put(piece.verdictStartNanos)
            .put(piece.incomplete));
    piece.storedRows = end;
    piece.changed = end < rows.size();
  }

  private void storePart(Slice slice) {
    store.put(key(slice, slice.storedParts++), part.toArray());
    part.clear();
  }

  void discard(Slice slice) {
    for (int number = 0; number < slice.storedParts; number++) {
      store.put(key(slice, number), null);
    }
  }

  void restore(OpenSlices open, VarintReader snapshot) {
    List<Integer> ids = telescopes.stream().map(Telescope::id).toList();
    for (int slices = snapshot.nextInt(); slices > 0; slices--) {
      Slice slice =
          new Slice(
              snapshot.next(),
              snapshot.next(),
              snapshot.next(),
              snapshot.nextBoolean(),
              ids.size());
      slice.lastArrivalMillis = snapshot.next();
      slice.storedParts = snapshot.nextInt();
      for (int number = 0; number < slice.storedParts; number++) {
        VarintReader in = new VarintReader(store.require(key(slice, number)));
        while (in.remaining() > 0) {
          read(in, slice, ids);
        }
      }
      open.add(slice);
    }
  }

  private static void read(VarintReader in, Slice slice, List<Integer> ids) {
    int board = ids.indexOf(in.nextInt());
    long reachNanos = in.next();
    long verdictStartNanos = in.next();
    boolean incomplete = in.nextBoolean();
    TriggerRows rows = new TriggerRows(0);
    new RowPacker.Unpacker(in.nextBytes()).unpack(0, 1, rows);
    // The array file may no longer have the telescope in this subarray.
    if (board >= 0) {
      Slice.Piece piece = slice.add(board, rows, 0, rows.size());
      piece.reachNanos = reachNanos;
      piece.verdictStartNanos = verdictStartNanos;
      piece.incomplete = incomplete;
      piece.storedRows = piece.rows.size();
      piece.changed = false;
    }
  }

  private byte[] key(Slice slice, int number) {
    return EngineStore.Kind.SLICE_PART.key(subarray, slice.serial << PART_BITS | number);
  }
}
