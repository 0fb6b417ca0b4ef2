package io.ticks.control;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a check has shown of each assumption. */
public final class CheckFindings {
  /** How the board compares with an assumption. */
  public enum Outcome {
    AGREES,
    DIFFERS,
    NOT_SHOWN
  }

  /** An outcome, with what was seen or what it would take to see it. */
  public record Finding(Assumption assumption, Outcome outcome, String detail) {}

  private final Map<Assumption, Finding> shown = new EnumMap<>(Assumption.class);
  private @Nullable String obstacle;

  /** Records evidence. Once the board has differed, no later agreement undoes that. */
  void put(Assumption assumption, boolean agrees, String detail) {
    if (of(assumption).outcome() != Outcome.DIFFERS) {
      shown.put(
          assumption, new Finding(assumption, agrees ? Outcome.AGREES : Outcome.DIFFERS, detail));
    }
  }

  void stop(String cause) {
    obstacle = cause;
  }

  Finding of(Assumption assumption) {
    return shown.getOrDefault(
        assumption, new Finding(assumption, Outcome.NOT_SHOWN, "needs " + assumption.needs()));
  }

  public List<Finding> all() {
    return Arrays.stream(Assumption.values()).map(this::of).toList();
  }

  /** Why the check could not go on to its end, and the remedy. */
  public Optional<String> obstacle() {
    return Optional.ofNullable(obstacle);
  }
}
