package io.ticks.release;

import static io.ticks.release.StoredNight.DEPLOYED;
import static io.ticks.release.StoredNight.JSON;
import static io.ticks.release.StoredNight.SERVED;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Today's distribution opens the night that a release stored, and carries on with it. The tests
 * share one stack, and those that change it come last.
 */
@ParameterizedClass
@MethodSource("io.ticks.release.Release#all")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ReleasedNightIT {
  @TempDir private static Path directory;
  private static StoredNight night;
  private static ShowerSource servedBoards;

  @Parameter private Release release;

  @BeforeParameterizedClassInvocation
  static void open(Release release) throws Exception {
    Path own = directory.resolve(release.folder().getFileName());
    Installation ticks = Release.unpackToday(own.resolve("ticks"));
    night = StoredNight.unpack(ticks, release.folder().resolve(Pin.STORED), own.resolve("night"));
    servedBoards = night.resumeBoards(SERVED);
    night.serve();
  }

  @AfterParameterizedClassInvocation
  static void close() {
    night.close();
    servedBoards.close();
  }

  @Test
  @Order(1)
  void theRegistryAnswersAsItDid() throws Exception {
    JsonNode answers = JSON.readTree(night.folder.resolve("registry.json").toFile());
    assertThat(answers.properties()).isNotEmpty();
    for (var then : answers.properties()) {
      JsonNode now = JSON.readTree(night.get("registry", then.getKey()).body());
      assertThat(holds(now, then.getValue())).as("%s, but now %s", then, now).isTrue();
    }
  }

  @Test
  @Order(2)
  void tailPrintsEveryStoredRecordAsItDid() throws IOException {
    Map<String, List<JsonNode>> printed =
        StoredNight.FEEDS.parallelStream().collect(toMap(feed -> feed, ReleasedNightIT::tail));
    for (String feed : StoredNight.FEEDS) {
      List<JsonNode> now = new ArrayList<>(printed.get(feed));
      List<String> lines = printedByTheRelease(feed);
      assertThat(now).as(feed).isNotEmpty().hasSameSizeAs(lines);
      for (String line : lines) {
        JsonNode then = JSON.readTree(line);
        // Partitions may be read in any order.
        JsonNode match = now.stream().filter(n -> holds(n, then)).findFirst().orElse(null);
        assertThat(match).as("%s held %s, and now begins %s", feed, then, now.get(0)).isNotNull();
        now.remove(match);
      }
    }
  }

  @Test
  @Order(3)
  void serveCarriesOnFromItsDataFolder() throws Exception {
    assertWhole(new Sequel(night, SERVED, servedBoards));
  }

  @Test
  @Order(4)
  void aPostedConnectorAndStreamCarryOnFromKafkaAlone() throws Exception {
    try (ShowerSource boards = night.resumeBoards(DEPLOYED)) {
      assertThat(printedByTheRelease("coincidences"))
          .as("the release had begun its work, and not finished it")
          .hasSizeBetween(1, Sequel.truth(boards.sent).size() - 1);
      night.deploy(Files.readString(night.folder.resolve("connector.json")));
      Sequel sequel = new Sequel(night, DEPLOYED, boards);
      night.stream();
      assertWhole(sequel);
    }
  }

  @Test
  @Order(5)
  void metricsRoutesColumnsAndIncidentKindsStay() throws Exception {
    LiveNames names = new LiveNames(night);
    // A pause of the receiver can hide a fault that depends on timing, so they may need repeating.
    Program.eventually(
        () -> {
          EveryFault.commit(servedBoards);
          return release.breaks(Pin.LIVE_NAMES, names.look()).isEmpty();
        });
    release.assertKept(Pin.LIVE_NAMES, names.look());
  }

  private static void assertWhole(Sequel sequel) throws Exception {
    sequel.assertEachTriggerIsPublishedOnce();
    sequel.assertTheGapIsReportedExactly();
    assertAll(
        sequel::assertVerdictsCoverTheStoredNightAndDropNoShower,
        sequel::assertEachCoincidenceIsFoundOnce);
  }

  private static List<String> printedByTheRelease(String feed) throws IOException {
    return Files.readAllLines(night.folder.resolve("tail-" + feed + ".jsonl"));
  }

  private static List<JsonNode> tail(String feed) {
    try {
      return night.tail(DEPLOYED, feed);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Whether the two are the same, but for fields that have been added. */
  private static boolean holds(JsonNode now, JsonNode then) {
    if (then.isObject()) {
      return then.propertyStream().allMatch(f -> holds(now.path(f.getKey()), f.getValue()));
    }
    if (then.isArray()) {
      return now.isArray()
          && now.size() == then.size()
          && IntStream.range(0, then.size()).allMatch(i -> holds(now.get(i), then.get(i)));
    }
    return now.equals(then);
  }
}
