package io.ticks.gateway.cdts;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Counts each trigger's place in its bunch, which the topics do not carry. The count is committed
 * with the offset, so that a record is the same when it is sent again from the middle of a bunch.
 */
final class BunchPositions {
  // Brokers take 4096 bytes of metadata with an offset by default.
  private static final int MAX_TEXT = 4000;
  private static final int RECEIVER_HASHES = 9973;
  private static final Pattern ENTRY = Pattern.compile("(\\d{1,9}):(\\d{1,10}):(\\d{1,3});");

  private record Place(long bunchCounter, int position) {}

  private final Map<Integer, Place> newest = new HashMap<>();

  /** Takes what {@link #toString} gave, and ignores anything else. */
  BunchPositions(String text) {
    for (Matcher entry = ENTRY.matcher(text); entry.find(); ) {
      newest.put(
          Integer.valueOf(entry.group(1)),
          new Place(Long.parseLong(entry.group(2)), Integer.parseInt(entry.group(3))));
    }
  }

  /**
   * Stands for a board as one receiver publishes it; with no receiver, it is the telescope's id.
   */
  static int source(int telescopeId, String receiver) {
    return telescopeId + (Math.floorMod(receiver.hashCode(), RECEIVER_HASHES) << Short.SIZE);
  }

  int next(int source, long bunchCounter) {
    Place last = newest.get(source);
    int position =
        last != null && last.bunchCounter() == bunchCounter ? (last.position() + 1) & 0xFF : 0;
    newest.put(source, new Place(bunchCounter, position));
    return position;
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    newest.forEach(
        (id, place) -> {
          if (text.length() < MAX_TEXT) {
            text.append(id + ":" + place.bunchCounter() + ":" + place.position() + ";");
          }
        });
    return text.toString();
  }
}
