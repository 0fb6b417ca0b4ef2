package io.ticks.metrics;

import java.util.Comparator;
import java.util.stream.Stream;

/**
 * What a program answers at {@code /health} and {@code /ready}.
 *
 * @param cause one line for the operator
 */
public record Health(State state, String cause) {
  /** From best to worst. */
  public enum State {
    /** It does its job. */
    READY,
    /** It does not do its job yet, and needs no help: it is starting, or catching up. */
    WAITING,
    /** It cannot do its job. */
    FAILING
  }

  public static final Health READY = new Health(State.READY, "ready");

  public static Health waiting(String cause) {
    return new Health(State.WAITING, cause);
  }

  public static Health failing(String cause) {
    return new Health(State.FAILING, cause);
  }

  /** The health of a program with these parts: the first of the worst. */
  public static Health worst(Health... parts) {
    return Stream.of(parts).max(Comparator.comparing(Health::state)).orElse(READY);
  }
}
