package io.ticks.night;

import io.ticks.schemas.Trigger;
import io.ticks.schemas.internal.codec.LogEntry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a night has left in the topics that the gateway reads. */
final class LoggedNight {
  record Input(long millis, LogEntry entry) {}

  final Night night;
  final Outcome outcome;
  final List<Input> inputs = new ArrayList<>();
  final Map<Integer, Set<Long>> publishedStamps = new HashMap<>();

  LoggedNight(Night night, List<InputRecord> records, Outcome outcome) {
    this.night = night;
    this.outcome = outcome;
    LogModel log = new LogModel((entry, millis) -> inputs.add(new Input(millis, entry)));
    for (InputRecord record : records) {
      log.add(record);
      if (record.value() instanceof Trigger t) {
        publishedStamps
            .computeIfAbsent(t.getTelescopeId(), id -> new HashSet<>())
            .add(t.getTaiSeconds() * Night.SECONDS + t.getNanoseconds());
      }
    }
    log.flush();
  }
}
