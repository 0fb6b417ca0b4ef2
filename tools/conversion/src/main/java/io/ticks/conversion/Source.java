package io.ticks.conversion;

import org.jspecify.annotations.Nullable;

/** The decoded records of one partition, in their order. */
interface Source<T> {
  /** The next record, or null at the end. */
  @Nullable T peek();

  T take();

  /**
   * About when the next record was appended: the latest timestamp so far, so it never goes back. At
   * the end it is {@link Long#MAX_VALUE}.
   */
  long millis();

  /** The one whose next record is the oldest, or null if all have ended. */
  static <S extends Source<?>> @Nullable S oldest(Iterable<S> sources) {
    S oldest = null;
    for (S source : sources) {
      if (source.millis() < (oldest == null ? Long.MAX_VALUE : oldest.millis())) {
        oldest = source;
      }
    }
    return oldest;
  }
}
