package io.ticks.gateway;

import io.ticks.array.Telescope;
import io.ticks.errors.InputException;
import io.ticks.schemas.Topics;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a bridge forwards, and where to.
 *
 * @param group the consumer group that holds the offsets, or with several destinations the start of
 *     each one's; null for the default
 * @param fromBeginning whether a group with no offsets begins at the oldest trigger
 * @param idleExit how long after the last trigger to end; null for never
 * @param array gives boards' addresses; those that it lacks are looked up in the status topic
 */
public record BridgeSettings(
    List<CdtsDestination> destinations,
    @Nullable String group,
    boolean fromBeginning,
    @Nullable Duration idleExit,
    List<Telescope> array) {
  public BridgeSettings {
    for (CdtsDestination to : destinations) {
      for (int id : to.telescopes()) {
        if (!array.isEmpty() && array.stream().noneMatch(telescope -> telescope.id() == id)) {
          throw new InputException(
              "the array file has no telescope " + id + "; check --telescopes and --to.");
        }
      }
    }
  }

  /**
   * The telescopes are in the name, or two bridges to one address would skip each other's triggers.
   */
  String groupOf(CdtsDestination to, Topics topics) {
    if (group != null && destinations.size() == 1) {
      return group;
    }
    return Objects.requireNonNullElse(group, topics.prefix() + "-bridge")
        + "-"
        + to.host()
        + "-"
        + to.port()
        + to.telescopes().stream().map(id -> "-" + id).collect(Collectors.joining());
  }
}
