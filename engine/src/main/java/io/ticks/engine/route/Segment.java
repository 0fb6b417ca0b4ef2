package io.ticks.engine.route;

import io.ticks.schemas.Progress;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;

/**
 * A progress record, as a router passes it on. See {@link Progress} for the fields.
 *
 * @param router the input partition that it came through
 * @param routedMillis when it did, on the app's clock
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
    long routedMillis) {

  public static Segment read(byte[] bytes) {
    VarintReader in = new VarintReader(bytes);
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
        in.next());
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
        .put(routedMillis);
  }

  /** This segment on a host clock that is ahead by so much. */
  public Segment later(long millis) {
    return new Segment(
        session,
        endSequence,
        triggers,
        arrivalMillis + millis,
        heardMillis == 0 ? 0 : heardMillis + millis,
        firstNanos,
        lastNanos,
        incomplete,
        timeInvalid,
        clockJump,
        unordered,
        router,
        routedMillis);
  }

  public long firstSequence() {
    return endSequence - triggers;
  }
}
