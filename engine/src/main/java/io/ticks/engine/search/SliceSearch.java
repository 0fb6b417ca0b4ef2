package io.ticks.engine.search;

import io.ticks.array.Telescope;
import io.ticks.engine.model.Coincidences;
import io.ticks.engine.model.EventIds;
import io.ticks.engine.model.Rule;
import io.ticks.engine.model.Slicing;
import io.ticks.engine.model.TriggerRows;
import io.ticks.engine.slice.Slice;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Finds the coincidences of a subarray's slices, one slice at a time. */
public final class SliceSearch implements WindowScan.Finding {
  /** What the search made of a trigger; 0 means that it is alone. */
  public static final byte MEMBER = 1;

  public static final byte PARTNERED = 2;

  private static final long DIGEST_FACTOR = 0x9E37_79B9_7F4A_7C15L;

  private final Slicing slicing;
  private final int[] telescopeIds;
  private final EventIds ids;
  private final Timeline timeline;
  private final WindowScan scan;
  private final SummaryCounts counts;
  private final FoundCoincidences found;
  private final Consumer<Coincidences> out;
  private final long[] delays;

  // For the slice in hand: each board's rows, and what the search made of each.
  private final TriggerRows[] rows;
  private final byte[][] roles;

  /** For each row that is a member, the timeline's time of its coincidence. */
  private final int[][] eventTimes;

  private final TriggerRows noRows = new TriggerRows(0);

  private boolean exact;
  private boolean publishing;
  private long digest;

  public SliceSearch(
      List<Telescope> telescopes,
      Rule rule,
      Slicing slicing,
      SummaryCounts counts,
      EventIds ids,
      int threads,
      Consumer<Coincidences> out) {
    this.ids = ids;
    this.slicing = slicing;
    this.counts = counts;
    this.out = out;
    telescopeIds = telescopes.stream().mapToInt(Telescope::id).toArray();
    delays = telescopes.stream().mapToLong(Telescope::delayNanos).toArray();
    timeline = new Timeline(telescopes, slicing, rule.excludedClasses(), threads);
    scan = new WindowScan(telescopes, rule);
    found = new FoundCoincidences(telescopes.get(0).subarray(), ids);
    rows = new TriggerRows[telescopes.size()];
    roles = new byte[telescopes.size()][0];
    eventTimes = new int[telescopes.size()][0];
  }

  /**
   * Publishes the coincidences whose time is in the slice's core, unless the slice says that they
   * have been. Returns false if the triggers were so dense for the window that these may differ
   * from the rule's.
   */
  public boolean search(Slice slice, Pointings pointings) {
    publishing = slice.publishedDigest == 0;
    digest = 0;
    load(slice);
    // One board's wild stamp says nothing of where the target is.
    if (timeline.load(slice, pointings) && publishing) {
      pointings.reviewTrack(slicing.low(slice.index));
    }
    int geometry = (int) slicing.geometryNanos();
    int coreStart = timeline.coreStart();
    int restart = scan.restartBefore(timeline, 2 * geometry, coreStart - geometry);
    exact = restart >= 0;
    // A pointing may move the core's own triggers out of it, and their verdicts are due here.
    scan.scan(
        timeline, Math.max(0, restart), coreStart + (int) Slicing.CORE_NANOS + geometry, this);
    publish();
    Arrays.fill(rows, noRows);
    return exact;
  }

  public static String noGapMessage(int subarray) {
    return "Subarray "
        + subarray
        + " has triggers so dense that no gap is longer than the window, so coincidences near the edges of 25 ms slices may differ from the rule's. Use a narrower window.";
  }

  private void load(Slice slice) {
    long firstNanos = Long.MAX_VALUE;
    long lastNanos = Long.MIN_VALUE;
    for (int board = 0; board < rows.length; board++) {
      Slice.Piece piece = slice.pieces[board];
      TriggerRows own = piece == null ? noRows : piece.rows;
      rows[board] = own;
      if (roles[board].length < own.size()) {
        roles[board] = new byte[2 * own.size()];
        eventTimes[board] = new int[2 * own.size()];
      }
      Arrays.fill(roles[board], 0, own.size(), (byte) 0);
      Slice.RowRange core = slice.core(board, delays[board]);
      if (publishing && core.size() > 0) {
        counts.triggers(board, core.size());
        firstNanos = Math.min(firstNanos, own.stampNanos(core.from()) - delays[board]);
        lastNanos = Math.max(lastNanos, own.stampNanos(core.to() - 1) - delays[board]);
      }
    }
    if (firstNanos <= lastNanos) {
      counts.searched(firstNanos, lastNanos);
    }
  }

  @Override
  public void found(int[] members, int count, int multiplicity) {
    int time = timeline.time(members[0]);
    for (int i = 0; i < count; i++) {
      int board = timeline.board(members[i]);
      int row = timeline.row(members[i]);
      roles[board][row] = MEMBER;
      eventTimes[board][row] = time;
    }
    if (time < timeline.coreStart() || time >= timeline.coreStart() + Slicing.CORE_NANOS) {
      return;
    }
    if (count > FoundCoincidences.FULL_MEMBERS) {
      exact = false;
      return;
    }
    digest = (digest + ((long) count << Integer.SIZE) + time) * DIGEST_FACTOR;
    if (!publishing) {
      return;
    }
    long taiNanos = timeline.originNanos() + time;
    found.begin(taiNanos, multiplicity, count);
    for (int i = 0; i < count; i++) {
      int board = timeline.board(members[i]);
      int row = timeline.row(members[i]);
      TriggerRows own = rows[board];
      found.addMember(
          telescopeIds[board],
          timeline.time(members[i]) - time,
          (int) (own.stampNanos(row) - taiNanos),
          own.counters(row),
          own.info(row));
    }
    counts.coincidence(timeline, members, count, multiplicity);
    if (found.members() >= FoundCoincidences.FULL_MEMBERS) {
      publish();
    }
  }

  @Override
  public void partnered(int place) {
    roles[timeline.board(place)][timeline.row(place)] = PARTNERED;
  }

  private void publish() {
    if (found.size() > 0) {
      out.accept(found);
      found.clear();
    }
  }

  /**
   * A hash of the times and sizes of the coincidences in the slice just searched. It is never 0.
   */
  public long digest() {
    return digest | Long.MIN_VALUE;
  }

  /** What the search made of each of a board's rows in the slice just searched. */
  public byte[] roles(int board) {
    return roles[board];
  }

  /**
   * The event id of one of a board's rows in the slice just searched, which has this shifted stamp.
   */
  public long eventId(int board, int row, long stampNanos) {
    return roles[board][row] == MEMBER
        ? ids.ofCoincidence(timeline.originNanos() + eventTimes[board][row])
        : ids.ofTrigger(telescopeIds[board], stampNanos);
  }

  /** The {@code id_shift_ns} of a board's verdict on the slice just searched. */
  public long idShiftNanos(int board) {
    return ids.shiftNanos(delays[board], timeline.leadNanos(board));
  }

  public EventIds ids() {
    return ids;
  }

  /** The triggers of the slice just searched. */
  public Timeline timeline() {
    return timeline;
  }
}
