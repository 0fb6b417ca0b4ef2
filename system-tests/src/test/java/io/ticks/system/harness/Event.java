package io.ticks.system.harness;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.schemas.Coincidence;
import io.ticks.simulator.model.TrueCoincidence;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What identifies a coincidence, whoever found it. */
public record Event(int subarray, long taiNanos, List<Integer> telescopeIds) {
  private static final int EXAMPLES = 5;

  public static Event of(Coincidence found) {
    return new Event(
        found.getSubarray(),
        found.getTaiSeconds() * 1_000_000_000 + found.getNanoseconds(),
        List.copyOf(found.getTelescopeIds()));
  }

  public static Event of(TrueCoincidence truth) {
    return new Event(truth.subarray(), truth.taiNanos(), truth.telescopeIds());
  }

  /** Asserts that each expected event was found exactly once, and no other. Fit for millions. */
  public static void assertSame(List<Event> expected, List<Event> found) {
    assertThat(expected).as("coincidences expected").isNotEmpty();
    Set<Event> missing = new HashSet<>(expected);
    List<Event> surplus = new ArrayList<>();
    for (Event event : found) {
      if (!missing.remove(event)) {
        surplus.add(event);
      }
    }
    assertThat(missing.size() + surplus.size())
        .withFailMessage(
            () ->
                "of %d coincidences, %d are missing, such as %s; %d are wrong or repeated, such as %s"
                    .formatted(
                        expected.size(),
                        missing.size(),
                        expected.stream().filter(missing::contains).limit(EXAMPLES).toList(),
                        surplus.size(),
                        surplus.stream().limit(EXAMPLES).toList()))
        .isZero();
  }
}
