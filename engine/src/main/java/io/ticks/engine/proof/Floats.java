package io.ticks.engine.proof;

import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;

/** Stores floats bit for bit, so that a restart changes no verdict. */
final class Floats {
  private Floats() {}

  static void put(VarintWriter out, float... values) {
    for (float value : values) {
      out.put(Float.floatToIntBits(value));
    }
  }

  static float next(VarintReader in) {
    return Float.intBitsToFloat(in.nextInt());
  }
}
