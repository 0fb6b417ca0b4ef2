package io.ticks.conversion;

import io.ticks.schemas.internal.IdRanges;
import io.ticks.schemas.internal.codec.LogEntry;
import io.ticks.schemas.internal.codec.LogSegment;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ObjLongConsumer;

/** Gathers each session's segments of one tick into a record of the log. */
final class EntryBatcher {
  private static final int FULL_BYTES = 256 << 10;
  private static final int SEGMENT_HEAD_BYTES = 64;

  private record Key(long session, String receiver) {}

  private final Map<Key, OpenEntry> sessions = new LinkedHashMap<>();
  private final ObjLongConsumer<LogEntry> out;

  EntryBatcher(ObjLongConsumer<LogEntry> out) {
    this.out = out;
  }

  /** Takes the list of a connector's telescopes, of which each progress record had a part. */
  void telescopes(StreamId stream, String part) {
    OpenEntry entry = entry(stream);
    if (entry.parts.add(part)) {
      IdRanges.firstUnknown(
          part,
          id -> {
            entry.ids.add(id);
            return true;
          });
      entry.telescopes = IdRanges.text(entry.ids);
    }
  }

  /** Notes that the session's connector took no classes from the SPI word. */
  void untyped(StreamId stream) {
    entry(stream).typed = false;
  }

  void add(StreamId stream, LogSegment segment, long nowMillis) {
    OpenEntry entry = entry(stream);
    if (entry.bytes >= FULL_BYTES || segment.arrivalMillis() != entry.arrivalMillis) {
      entry.flush();
    }
    entry.segments.add(segment);
    entry.bytes += SEGMENT_HEAD_BYTES + segment.packed().length;
    entry.arrivalMillis = segment.arrivalMillis();
    entry.addedMillis = nowMillis;
  }

  /** Gives out the records that nothing has joined since that time. */
  void flushBefore(long millis) {
    sessions.values().stream().filter(each -> each.addedMillis < millis).forEach(OpenEntry::flush);
  }

  private OpenEntry entry(StreamId stream) {
    return sessions.computeIfAbsent(new Key(stream.session(), stream.receiver()), OpenEntry::new);
  }

  private final class OpenEntry {
    final Key key;
    final Set<String> parts = new HashSet<>();
    final Set<Integer> ids = new HashSet<>();
    final List<LogSegment> segments = new ArrayList<>();
    String telescopes = "";
    boolean typed = true;
    int bytes;
    long arrivalMillis;
    long addedMillis;

    OpenEntry(Key key) {
      this.key = key;
    }

    void flush() {
      if (!segments.isEmpty()) {
        out.accept(
            new LogEntry(key.session(), key.receiver(), telescopes, typed, List.copyOf(segments)),
            Math.max(addedMillis, arrivalMillis));
        segments.clear();
        bytes = 0;
      }
    }
  }
}
