package io.ticks.engine.route;

import io.ticks.schemas.internal.binary.VarintReader;

/**
 * One session's triggers numbered from {@code first} up to {@code end}, as a router sends them.
 *
 * @param batched whether they came from the topic of batches
 * @param rows those that the engine owns, packed
 * @param sharing by which {@link Slicing#sharing} the router chose them, or {@link #ANY_SHARING}
 */
public record RoutedTriggers(
    boolean batched, long session, long first, long end, byte[] rows, int router, long sharing) {
  /** Every engine has every trigger, or the packet is of format 1 and does not say. */
  public static final long ANY_SHARING = 0;

  public static RoutedTriggers read(VarintReader in, int version) {
    return new RoutedTriggers(
        in.nextBoolean(),
        in.next(),
        in.next(),
        in.next(),
        in.nextBytes(),
        version == 1 ? 0 : in.nextInt(),
        version == 1 ? ANY_SHARING : in.next());
  }
}
