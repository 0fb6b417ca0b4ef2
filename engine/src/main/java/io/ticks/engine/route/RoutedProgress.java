package io.ticks.engine.route;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;

/**
 * A segment, with what the merge needs in order to fit it to those of another session. This is a
 * stored format.
 *
 * @param firstCount the board's own count of the triggers before the segment, or {@link #UNCOUNTED}
 */
public record RoutedProgress(Segment segment, long firstCount, String receiver) {
  /** The segment has a gap within it, or its connector gives no count. */
  public static final long UNCOUNTED = -1;

  /** As format 1 has it. */
  public RoutedProgress(Segment segment) {
    this(segment, UNCOUNTED, "");
  }

  public static RoutedProgress read(byte[] bytes) {
    VarintReader in = new VarintReader(bytes);
    long firstCount = in.next();
    String receiver = new String(in.nextBytes(), UTF_8);
    return new RoutedProgress(Segment.read(in), firstCount, receiver);
  }

  public VarintWriter write(VarintWriter out) {
    byte[] name = receiver.getBytes(UTF_8);
    return segment.write(out.put(firstCount).putBytes(name, name.length));
  }
}
