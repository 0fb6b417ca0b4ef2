package io.ticks.conversion;

import io.ticks.array.TelescopeArray;
import io.ticks.coincidence.CoincidenceApp;
import io.ticks.coincidence.model.AppSettings;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.errors.FailureException;
import io.ticks.schemas.Topics;
import io.ticks.schemas.internal.RecordForm;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.TopicPartition;

/**
 * Converts what a release before 0.3.0 left in a cluster. It may be killed at any point and run
 * again.
 */
public final class Conversion {
  /** A connector writes at least once a second. */
  private static final long LISTEN_MILLIS = 1500;

  private static final int PARTITIONS = 3;

  private Conversion() {}

  /**
   * Returns whether there was anything to do. It refuses while a connector or the app runs.
   *
   * @param properties the app's Kafka settings, which also name it
   */
  public static boolean run(Topics topics, Map<String, String> properties, Consumer<String> lines)
      throws InterruptedException {
    // Nothing is searched here, so the array file is not needed.
    TelescopeArray none = new TelescopeArray(List.of());
    return run(
        new AppSettings(
            none,
            Rule.DEFAULT,
            Policy.DEFAULT,
            topics,
            RecordForm.SINGLE,
            PARTITIONS,
            1,
            properties),
        lines,
        false);
  }

  /** The same for a broker that only the caller uses, and on which it has started nothing. */
  public static boolean runAlone(AppSettings app, Consumer<String> lines)
      throws InterruptedException {
    return run(app, lines, true);
  }

  private static boolean run(AppSettings app, Consumer<String> lines, boolean alone)
      throws InterruptedException {
    Topics topics = app.topics();
    try (Brokers brokers = new Brokers(app, lines)) {
      boolean oldInput =
          brokers.has(topics.progress()) && new LogConversion(brokers, topics, lines).isNeeded();
      boolean oldState = brokers.has(app.oldChangelogTopic());
      if (!oldInput && !oldState && !brokers.has(topics.converting())) {
        return false;
      }
      if (oldInput && !app.results().equals(topics)) {
        throw new FailureException(
            "the input is not converted yet; run 'ticks convert' without --results-prefix first.");
      }
      if (!alone) {
        requireNoApp(brokers, app);
        if (oldInput) {
          requireNoConnector(brokers, topics);
        }
      }
      CoincidenceApp.createTopics(app);
      if (oldInput) {
        new LogConversion(brokers, topics, lines).run(isLogInUse(brokers, app));
      }
      brokers.delete(topics.converting());
      if (oldState) {
        AppHandover.run(brokers, app, lines);
      }
      return true;
    }
  }

  private static void requireNoApp(Brokers brokers, AppSettings app) {
    if (Brokers.get(brokers.admin.listGroups().all()).stream()
        .anyMatch(
            group ->
                group.groupId().equals(app.applicationId())
                    && !group.groupState().equals(Optional.of(GroupState.EMPTY)))) {
      throw new FailureException(
          "the app %s is running. Stop every instance, and run 'ticks convert' again. One that was killed counts for some seconds more."
              .formatted(app.applicationId()));
    }
  }

  private static void requireNoConnector(Brokers brokers, Topics topics)
      throws InterruptedException {
    Map<TopicPartition, Long> before = brokers.ends(topics.progress(), topics.intake());
    Thread.sleep(LISTEN_MILLIS);
    brokers
        .ends(topics.progress(), topics.intake())
        .forEach(
            (partition, end) -> {
              if (end > before.getOrDefault(partition, 0L)) {
                throw new FailureException(connectorRuns(partition.topic()));
              }
            });
  }

  static String connectorRuns(String topic) {
    return "a connector is writing to %s. Stop every connector, and run 'ticks convert' again; nothing is lost."
        .formatted(topic);
  }

  /** Whether the app has state that names offsets of the log. */
  private static boolean isLogInUse(Brokers brokers, AppSettings app) {
    return brokers.ends(app.changelogTopic()).values().stream().anyMatch(end -> end > 0)
        && new LogTopic(brokers, app.topics()).end() > 0;
  }
}
