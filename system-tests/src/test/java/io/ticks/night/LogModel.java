package io.ticks.night;

import io.ticks.schemas.Progress;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.internal.codec.LogEntry;
import io.ticks.schemas.internal.codec.LogSegment;
import io.ticks.schemas.internal.codec.TriggerPacker;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ObjLongConsumer;

/**
 * Packs a night's triggers and progress records into the log, as their connector would. A night
 * keeps them apart, so that a test can see and change each.
 */
final class LogModel {
  private record Board(long session, String receiver, int telescopeId) {}

  private final ObjLongConsumer<LogEntry> out;
  private final Map<Board, NavigableMap<Long, Trigger>> triggers = new HashMap<>();
  private final TriggerPacker packer = new TriggerPacker();
  private final List<LogSegment> segments = new ArrayList<>();
  private Progress first;
  private long publishedMillis;

  /** {@code out} gets each record as it reads from its Avro binary, with its timestamp. */
  LogModel(ObjLongConsumer<LogEntry> out) {
    this.out = out;
  }

  void add(InputRecord record) {
    if (record.value() instanceof Trigger t) {
      of(t.getSession(), t.getReceiver(), t.getTelescopeId()).put(t.getSequence(), t);
    } else if (record.value() instanceof Progress progress) {
      if (first != null
          && (record.publishedMillis() != publishedMillis
              || progress.getSession() != first.getSession()
              || !progress.getReceiver().equals(first.getReceiver())
              || !progress.getTelescopes().equals(first.getTelescopes()))) {
        flush();
      }
      first = first == null ? progress : first;
      publishedMillis = record.publishedMillis();
      segments.add(LogSegment.of(progress, record.resumed(), pack(progress)));
    }
  }

  private NavigableMap<Long, Trigger> of(long session, CharSequence receiver, int telescopeId) {
    return triggers.computeIfAbsent(
        new Board(session, receiver.toString(), telescopeId), key -> new TreeMap<>());
  }

  private byte[] pack(Progress p) {
    packer.begin(p.getFirstTaiSeconds() * Night.SECONDS + p.getFirstNanoseconds());
    for (Trigger t :
        of(p.getSession(), p.getReceiver(), p.getTelescopeId())
            .subMap(p.getEndSequence() - p.getTriggers(), p.getEndSequence())
            .values()) {
      packer.add(
          t.getTaiSeconds() * Night.SECONDS + t.getNanoseconds(),
          t.getTimeValid(),
          t.getSecondUncertain(),
          t.getBusy(),
          t.getReadoutCounter(),
          t.getBusyCounter(),
          t.getPpsCounter(),
          t.getClockCounter(),
          t.getBunchCounter(),
          t.getSpi());
    }
    return packer.toArray();
  }

  void flush() {
    if (first != null) {
      byte[] avro =
          new LogEntry(
                  first.getSession(),
                  first.getReceiver().toString(),
                  first.getTelescopes().toString(),
                  true,
                  segments)
              .write(new VarintWriter())
              .toArray();
      first = null;
      segments.clear();
      out.accept(LogEntry.read(ByteBuffer.wrap(avro)), publishedMillis);
    }
  }
}
