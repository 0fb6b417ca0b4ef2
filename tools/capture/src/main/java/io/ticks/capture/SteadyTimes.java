package io.ticks.capture;

import io.ticks.array.InvalidFileException;
import io.ticks.capture.pcap.CapturedDatagram;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Mends a capture's times, which stand for arrival times. A lone packet that is dated far from both
 * its neighbours takes their time, and where the clock was set back, time goes on from where it
 * was.
 */
final class SteadyTimes {
  /** Packets of several network queues are out of order, but by much less than this. */
  private static final long FAR_NANOS = 1_000_000_000;

  private static final long NONE = -1;

  private final CaptureParts parts;
  private @Nullable CapturedDatagram following;
  private @Nullable InvalidFileException damage;
  private long previousNanos = NONE;
  private long shiftNanos;
  private long misdated;
  private long worstErrorNanos;

  SteadyTimes(CaptureParts parts) {
    this.parts = parts;
  }

  /** The next datagram, or null at the end. */
  @Nullable CapturedDatagram next() throws InvalidFileException {
    if (damage != null) {
      throw damage;
    }
    CapturedDatagram datagram = following != null ? following : parts.next();
    following = null;
    if (datagram == null) {
      return null;
    }
    long nanos = datagram.timeNanos();
    if (previousNanos == NONE || Math.abs(nanos - previousNanos) > FAR_NANOS) {
      nanos = checkedAgainstNext(nanos);
    }
    if (previousNanos - nanos > FAR_NANOS) {
      shiftNanos = Math.min(shiftNanos + previousNanos - nanos, Long.MAX_VALUE / 2);
    }
    previousNanos = nanos;
    return new CapturedDatagram(
        nanos + shiftNanos, datagram.source(), datagram.port(), datagram.payload());
  }

  private long checkedAgainstNext(long nanos) {
    try {
      following = parts.next();
    } catch (InvalidFileException e) {
      damage = e;
    }
    if (following == null) {
      return nanos;
    }
    long after = following.timeNanos();
    long before = previousNanos == NONE ? after : previousNanos;
    boolean ahead = nanos - Math.max(before, after) > FAR_NANOS;
    // A first packet that is early may be just that.
    boolean behind = previousNanos != NONE && Math.min(before, after) - nanos > FAR_NANOS;
    if (!ahead && !behind) {
      return nanos;
    }
    misdated++;
    worstErrorNanos = Math.max(worstErrorNanos, Math.abs(nanos - before));
    return before;
  }

  /** What the user should know once the capture has been read. */
  Optional<String> warning() {
    return misdated == 0
        ? Optional.empty()
        : Optional.of(
            "%s: %s dated up to %s s from the packets on both sides, and read at their time, with no pause."
                .formatted(
                    parts.name(),
                    misdated == 1 ? "1 packet was" : misdated + " packets were",
                    Math.round(worstErrorNanos / 1e9)));
  }
}
