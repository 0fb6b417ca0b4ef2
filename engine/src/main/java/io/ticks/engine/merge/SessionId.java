package io.ticks.engine.merge;

import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;

/**
 * Names one run of one task. Its number is the time at which it began, so receivers may share it.
 */
public record SessionId(long number, String receiver) {
  static final SessionId NONE = new SessionId(0, "");

  static SessionId read(VarintReader in) {
    return new SessionId(in.next(), in.nextText());
  }

  VarintWriter write(VarintWriter out) {
    return out.put(number).putText(receiver);
  }
}
