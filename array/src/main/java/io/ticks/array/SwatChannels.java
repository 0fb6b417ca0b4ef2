package io.ticks.array;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads the array file's column of the channels on which cameras speak SWAT's protocol. */
final class SwatChannels {
  static final String COLUMN = "channel";

  /** The cameras' client refuses any higher one. */
  private static final int MAX_CHANNEL = 99;

  private SwatChannels() {}

  /** An empty cell means the telescope's id, or no channel if that is too high. */
  static Map<Integer, Integer> of(List<Telescope> telescopes, List<CsvRow> rows)
      throws InvalidFileException {
    Map<Integer, Integer> channels = new LinkedHashMap<>();
    Map<Integer, Integer> owners = new HashMap<>();
    for (int i = 0; i < rows.size(); i++) {
      int id = telescopes.get(i).id();
      int channel = (int) rows.get(i).whole(COLUMN, 0, MAX_CHANNEL, id);
      if (channel <= MAX_CHANNEL) {
        channels.put(id, channel);
        Integer other = owners.put(channel, id);
        if (other != null) {
          throw rows.get(i)
              .fault(
                  "telescopes " + other + " and " + id + " both have channel " + channel,
                  "give each its own; a telescope with an empty cell has its id as its channel");
        }
      }
    }
    return channels;
  }
}
