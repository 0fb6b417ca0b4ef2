package io.ticks.engine.route;

import io.ticks.schemas.Progress;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;

/**
 * A progress record, as a router passes it on. See {@link Progress} for the fields.
 *
 * @param router the input partition that it came through
 * @param routedMillis when it did, on the app's clock
 * @param unknownId a telescope of its connector that the app's array file lacks, or 0
 */
public record Segment(
    long session,
    long endSequence,
    int triggers,
    long arrivalMillis,
    long heardMillis,
    long firstNanos,
    long lastNanos,
    boolean incomplete,
    boolean timeInvalid,
    boolean clockJump,
    boolean unordered,
    int router,
    long routedMillis,
    int unknownId,
    long passedTaiMillis) {

  /** A board sends at least every 10 ms, and a datagram may wait 30 ms for one that it overtook. */
  private static final long HEARD_MILLIS = 60;

  /** Reads one that fills the rest of {@code in}. */
  public static Segment read(VarintReader in) {
    return new Segment(
        in.next(),
        in.next(),
        in.nextInt(),
        in.next(),
        in.next(),
        in.next(),
        in.next(),
        in.nextBoolean(),
        in.nextBoolean(),
        in.nextBoolean(),
        in.nextBoolean(),
        in.nextInt(),
        in.next(),
        in.remaining() > 0 ? in.nextInt() : 0,
        in.remaining() > 0 ? in.next() : 0);
  }

  public VarintWriter write(VarintWriter out) {
    return out.put(session)
        .put(endSequence)
        .put(triggers)
        .put(arrivalMillis)
        .put(heardMillis)
        .put(firstNanos)
        .put(lastNanos)
        .put(incomplete)
        .put(timeInvalid)
        .put(clockJump)
        .put(unordered)
        .put(router)
        .put(routedMillis)
        .put(unknownId)
        .put(passedTaiMillis);
  }

  /** This segment on a host clock that is ahead by so much. */
  public Segment later(long millis) {
    long heard = heardMillis == 0 ? 0 : heardMillis + millis;
    return millis == 0
        ? this
        : with(triggers, arrivalMillis + millis, heard, firstNanos, incomplete, clockJump);
  }

  /** The part after that stamp, which leaves out so many triggers. */
  public Segment after(long stampNanos, int fewer) {
    return with(triggers - fewer, arrivalMillis, heardMillis, stampNanos + 1, incomplete, false);
  }

  /** This segment as it stands among those of the board's other sessions. */
  public Segment delivered(long atMillis, boolean afterGap) {
    return atMillis == arrivalMillis && afterGap == incomplete
        ? this
        : with(triggers, atMillis, heardMillis, firstNanos, afterGap, clockJump);
  }

  private Segment with(int size, long arrival, long heard, long first, boolean gap, boolean jump) {
    return new Segment(
        session,
        endSequence,
        size,
        arrival,
        heard,
        first,
        lastNanos,
        gap,
        timeInvalid,
        jump,
        unordered,
        router,
        routedMillis,
        unknownId,
        passedTaiMillis);
  }

  /** Whether the board's datagrams were reaching the task. */
  public boolean hearsBoard() {
    return triggers > 0 || (heardMillis != 0 && arrivalMillis - heardMillis <= HEARD_MILLIS);
  }

  public long firstSequence() {
    return endSequence - triggers;
  }
}
