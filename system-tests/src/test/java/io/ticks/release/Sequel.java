package io.ticks.release;

import static io.ticks.release.BunchSender.NANOS_PER_SECOND;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ticks.system.harness.Event;
import io.ticks.system.harness.NaiveRule;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One array's stored night and the triggers that follow it, checked as a whole. */
final class Sequel {
  private static final int EXAMPLES = 5;

  private final StoredNight night;
  private final String prefix;
  private final List<SentLog.Entry> stored;
  private final List<SentLog.Entry> sent;
  private final List<Event> truth;

  /** Sends the triggers that follow. */
  Sequel(StoredNight night, String prefix, ShowerSource source) throws Exception {
    this.night = night;
    this.prefix = prefix;
    stored = List.copyOf(source.sent);
    source.run(500);
    sent = List.copyOf(source.sent);
    truth = truth(sent);
  }

  static List<Event> truth(List<SentLog.Entry> sent) {
    return NaiveRule.apply(
        sent.stream().map(e -> new NaiveRule.Stamp(e.correctedNanos(), e.telescopeId())).toList(),
        StoredNight.WINDOW_NANOS);
  }

  void assertEachTriggerIsPublishedOnce() throws Exception {
    assertThat(await("triggers", sent.size()))
        .map(t -> List.of(number(t, "telescope_id"), number(t, "readout_counter"), nanos(t, "")))
        .containsExactlyInAnyOrderElementsOf(
            sent.stream()
                .map(e -> List.of((long) e.telescopeId(), e.readoutCounter(), e.stampNanos()))
                .toList());
  }

  void assertEachCoincidenceIsFoundOnce() throws Exception {
    Event.assertSame(
        truth, await("coincidences", truth.size()).stream().map(Sequel::event).toList());
  }

  /** Only the stored source offsets say where each board's counters stood. */
  void assertTheGapIsReportedExactly() throws Exception {
    Map<Integer, Long> expected = new HashMap<>();
    sent.forEach(e -> expected.put(e.telescopeId(), (long) ShowerSource.MISSED_TRIGGERS));
    if (Files.exists(night.printedFile(prefix, "incidents"))) {
      lost(night.printedByTheRelease(prefix, "incidents"))
          .forEach((id, earlier) -> expected.merge(id, earlier, Long::sum));
    }
    Program.eventually(() -> lost(night.tail(prefix, "incidents")).equals(expected));
    assertThat(lost(night.tail(prefix, "incidents")))
        .as("triggers reported lost, by telescope")
        .isEqualTo(expected);
  }

  void assertVerdictsCoverTheStoredNightAndDropNoShower() throws Exception {
    Program.eventually(
        () -> {
          night.requireRunning();
          Map<Long, List<JsonNode>> verdicts = verdicts();
          return stored.stream().noneMatch(e -> covering(verdicts, e).isEmpty());
        });
    Map<Long, List<JsonNode>> verdicts = verdicts();
    assertThat(stored.stream().filter(e -> covering(verdicts, e).size() != 1).limit(EXAMPLES))
        .as("the first stored triggers that have no verdict, or several")
        .isEmpty();
    assertThat(
            sent.stream()
                .filter(this::isOfAShower)
                .filter(e -> covering(verdicts, e).stream().anyMatch(v -> drops(v, e)))
                .limit(EXAMPLES))
        .as("the first triggers of true coincidences that a camera drops")
        .isEmpty();
  }

  private List<JsonNode> await(String feed, int count) throws Exception {
    Program.eventually(
        () -> {
          night.requireRunning();
          return night.tail(prefix, feed).size() >= count;
        });
    return night.tail(prefix, feed);
  }

  /** What the array lost. One of two receivers also reports what the other has. */
  private static Map<Integer, Long> lost(List<JsonNode> incidents) {
    Map<Integer, Long> lost = new HashMap<>();
    for (JsonNode incident : incidents) {
      if (incident.get("kind").asText().equals("lost")
          && incident.path("receiver").asText().isEmpty()) {
        lost.merge(incident.get("telescope_id").asInt(), number(incident, "triggers"), Long::sum);
      }
    }
    return lost;
  }

  private Map<Long, List<JsonNode>> verdicts() throws IOException {
    return night.tail(prefix, "verdicts").stream()
        .collect(groupingBy(verdict -> number(verdict, "telescope_id")));
  }

  private boolean isOfAShower(SentLog.Entry trigger) {
    return truth.stream()
        .mapToLong(event -> trigger.correctedNanos() - event.taiNanos())
        .anyMatch(offsetNanos -> offsetNanos >= 0 && offsetNanos <= StoredNight.WINDOW_NANOS);
  }

  private static List<JsonNode> covering(Map<Long, List<JsonNode>> verdicts, SentLog.Entry e) {
    return verdicts.getOrDefault((long) e.telescopeId(), List.of()).stream()
        .filter(v -> nanos(v, "start_") <= e.stampNanos() && e.stampNanos() < nanos(v, "end_"))
        .toList();
  }

  private static boolean drops(JsonNode verdict, SentLog.Entry trigger) {
    long place = trigger.readoutCounter() - number(verdict, "first_readout_counter");
    return !verdict.get("keep_all").asBoolean()
        && place >= 0
        && place < number(verdict, "readout_count")
        && verdict
            .get("keep")
            .valueStream()
            .noneMatch(kept -> number(kept, "readout_counter") == trigger.readoutCounter());
  }

  private static Event event(JsonNode coincidence) {
    return new Event(
        coincidence.get("subarray").asInt(),
        nanos(coincidence, ""),
        coincidence.get("telescope_ids").valueStream().map(JsonNode::asInt).toList());
  }

  private static long nanos(JsonNode record, String fieldPrefix) {
    return number(record, fieldPrefix + "tai_seconds") * NANOS_PER_SECOND
        + number(record, fieldPrefix + "nanoseconds");
  }

  private static long number(JsonNode record, String field) {
    return record.required(field).asLong();
  }
}
