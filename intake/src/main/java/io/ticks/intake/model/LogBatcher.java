package io.ticks.intake.model;

import io.ticks.schemas.Progress;
import io.ticks.schemas.internal.IdRanges;
import io.ticks.schemas.internal.codec.LogEntry;
import io.ticks.schemas.internal.codec.LogSegment;
import io.ticks.schemas.internal.codec.TriggerPacker;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Gathers one session's segments into records of the log, each far below Kafka's usual 1 MiB. */
public final class LogBatcher {
  private static final int FULL_BYTES = 256 << 10;
  private static final int SEGMENT_HEAD_BYTES = 64;

  private final long session;
  private final String receiver;
  private final String telescopes;
  private final boolean triggerTypes;
  private final Consumer<LogEntry> out;
  private final TriggerPacker packer = new TriggerPacker();
  private List<LogSegment> segments = new ArrayList<>();
  private int bytes;

  /** {@code telescopeIds} are those of the whole connector. */
  public LogBatcher(
      long session,
      String receiver,
      List<Integer> telescopeIds,
      boolean triggerTypes,
      Consumer<LogEntry> out) {
    this.session = session;
    this.receiver = receiver;
    this.telescopes = IdRanges.text(telescopeIds);
    this.triggerTypes = triggerTypes;
    this.out = out;
  }

  /** {@code resumed} says that the session began from a stored position of this board. */
  public void add(Progress progress, TriggerColumns triggers, boolean resumed) {
    if (bytes >= FULL_BYTES) {
      flush();
    }
    byte[] packed = triggers.pack(packer);
    segments.add(LogSegment.of(progress, resumed, packed));
    bytes += SEGMENT_HEAD_BYTES + packed.length;
  }

  /** Gives out what it holds. Call it after each tick. */
  public void flush() {
    if (!segments.isEmpty()) {
      out.accept(new LogEntry(session, receiver, telescopes, triggerTypes, segments));
      segments = new ArrayList<>(segments.size());
      bytes = 0;
    }
  }
}
