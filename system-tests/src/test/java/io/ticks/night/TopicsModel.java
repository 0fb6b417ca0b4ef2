package io.ticks.night;

import java.util.ArrayList;
import java.util.List;

/** The log of a night that is still going on, and how far its live app has read. */
final class TopicsModel {
  /** While it is set, the app reads nothing. */
  boolean appDown;

  final List<InputRecord> records = new ArrayList<>();

  private final AppModel app;
  private int offset;

  TopicsModel(AppModel app) {
    this.app = app;
  }

  /** Publishes the records, each at its time, and lets the app read until the last time. */
  void publish(List<InputRecord> published, long untilMillis) {
    records.addAll(published);
    if (!appDown) {
      app.play(records.subList(offset, records.size()));
      offset = records.size();
      app.idleUntil(untilMillis);
    }
  }

  /** Deletes the records before that time that the app has not read. */
  void deleteUnreadBefore(long millis) {
    records.subList(offset, records.size()).removeIf(record -> record.publishedMillis() < millis);
  }

  /** Has the connector send all its records again. */
  void repeatAll(long nowMillis) {
    publish(
        records.stream().map(r -> new InputRecord(r.telescopeId(), nowMillis, r.value())).toList(),
        nowMillis);
  }
}
