package io.ticks.stack;

import io.ticks.schemas.Topics;
import io.ticks.stack.repair.PowerCutRepair;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import org.apache.kafka.common.TopicPartition;

/** Repairs a data directory after a power cut, and puts into words what that did. */
final class PowerCut {
  private PowerCut() {}

  /** Returns the incident's message, if a repair was needed. No broker may be running. */
  static Optional<String> repair(Path logs, Topics topics) throws IOException {
    String intake = topics.intake();
    Path attic = logs.resolveSibling("power-cut-" + System.currentTimeMillis());
    Optional<String> message =
        PowerCutRepair.run(logs, new TopicPartition(intake, 0), attic)
            .map(
                rollback ->
                    ("The stored topics ended at different times, as after a power cut. Results %s"
                            + " were moved to %s, and are found again from %s, which %s. Triggers and"
                            + " coincidences after its end are lost, and other topics may lack their"
                            + " last seconds.")
                        .formatted(
                            rollback.keptUntilMillis() == 0
                                ? "from the start"
                                : "after " + Instant.ofEpochMilli(rollback.keptUntilMillis()),
                            attic,
                            intake,
                            rollback.inputUntilMillis() == 0
                                ? "is empty"
                                : "ends at " + Instant.ofEpochMilli(rollback.inputUntilMillis())));
    if (message.isPresent()) {
      Files.writeString(Files.createDirectories(attic).resolve("README.txt"), message.get() + "\n");
    }
    return message;
  }
}
