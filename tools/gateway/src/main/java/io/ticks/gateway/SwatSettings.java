package io.ticks.gateway;

import io.ticks.array.TelescopeArray;
import io.ticks.errors.InputException;
import io.ticks.gateway.swat.CameraLimits;
import io.ticks.protocol.LeapSeconds;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Map;

/**
 * What a {@link SwatGateway} serves, and where.
 *
 * @param channels the channel of each telescope that has one, by its id
 * @param cameraMemory the longest that a camera holds an event for which it has had no request
 * @param verdictWait a trigger that has had no verdict for this long is asked for
 * @param readHertz how many requests every camera can read in a second, or 0 if that is unknown
 * @param matchByCounter cameras find an event by its trigger id
 */
public record SwatSettings(
    InetSocketAddress address,
    TelescopeArray array,
    Map<Integer, Integer> channels,
    Duration cameraMemory,
    Duration verdictWait,
    int readHertz,
    boolean matchByCounter,
    LeapSeconds leapSeconds) {
  private static final Duration MAX_MEMORY = Duration.ofHours(1);

  /** A row of the board's, a listed one and the camera's own record take 64; the rest is slack. */
  private static final int HEAP_BYTES_PER_TRIGGER = 96;

  private static final int MAX_TRIGGERS = 1 << 23;

  public SwatSettings {
    if (channels.isEmpty()) {
      throw new InputException(
          "no telescope has a SWAT channel, as all ids are 100 or more; add the column channel to"
              + " the array file, with a number from 0 to 99 for each.");
    }
    if (verdictWait.toMillis() <= 0 || verdictWait.compareTo(cameraMemory) >= 0) {
      throw new InputException(
          "--verdict-wait must be more than 0 and less than --camera-memory, or cameras give up"
              + " events before they are asked for them; change either.");
    }
    if (cameraMemory.compareTo(MAX_MEMORY) > 0) {
      throw new InputException("--camera-memory is over an hour; give a shorter time.");
    }
  }

  /** Each camera has an equal share of the heap, so none can take another's. */
  CameraLimits limits(long heapBytes) {
    long share = heapBytes / HEAP_BYTES_PER_TRIGGER / channels.size();
    return new CameraLimits(
        cameraMemory.toMillis(),
        verdictWait.toMillis(),
        matchByCounter,
        readHertz,
        (int) Long.highestOneBit(Math.min(MAX_TRIGGERS, share)));
  }
}
