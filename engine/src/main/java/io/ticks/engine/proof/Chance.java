package io.ticks.engine.proof;

/** How unlikely a count is. StrictMath, so that every instance of the app decides alike. */
final class Chance {
  private Chance() {}

  /** Chance gives this count or more with a probability below e to the minus the result. */
  static double surprise(double count, double expected) {
    return count <= expected ? 0 : count * StrictMath.log(count / expected) - count + expected;
  }
}
