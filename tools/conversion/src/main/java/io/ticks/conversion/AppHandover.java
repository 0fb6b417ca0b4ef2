package io.ticks.conversion;

import io.ticks.coincidence.CoincidenceApp;
import io.ticks.coincidence.model.AppSettings;
import io.ticks.schemas.Summary;
import java.util.Map;
import java.util.function.Consumer;

/** Makes the app go on after the last results of its earlier release, and deletes the old state. */
final class AppHandover {
  private AppHandover() {}

  static void run(Brokers brokers, AppSettings app, Consumer<String> lines) {
    UndecidedTime undecided = new UndecidedTime(brokers.ends(app.oldChangelogTopic()).size());
    brokers.forEach(
        app.results().summaries(),
        Map.of(),
        brokers.decoder(Summary.class, (summary, millis) -> summary),
        undecided::add);
    brokers.forEach(app.topics().intake(), Map.of(), brokers::entry, undecided::add);
    LogTopic log = new LogTopic(brokers, app.topics());
    long offset = brokers.offsetAt(log.partition(), undecided.rereadFromMillis(), log.end());
    CoincidenceApp.rebuildFrom(app, offset);
    brokers.delete(app.applicationId() + "-slices-repartition");
    // The app does not start while this one exists, so it goes last.
    brokers.delete(app.oldChangelogTopic());
    lines.accept(
        "The app %s will read %s from offset %d, and publish the results that are missing. Its old state is deleted."
            .formatted(app.applicationId(), app.topics().intake(), offset));
  }
}
