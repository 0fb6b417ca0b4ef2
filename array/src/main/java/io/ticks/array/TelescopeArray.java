package io.ticks.array;

import java.util.List;

/** The telescopes of an array, in the order of their file. */
public record TelescopeArray(List<Telescope> telescopes) {
  /** The most telescopes that an array may have. */
  public static final int MAX_TELESCOPES = 1000;

  public TelescopeArray {
    telescopes = List.copyOf(telescopes);
  }
}
