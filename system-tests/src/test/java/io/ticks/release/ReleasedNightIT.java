package io.ticks.release;

import static io.ticks.release.StoredNight.DEPLOYED;
import static io.ticks.release.StoredNight.JSON;
import static io.ticks.release.StoredNight.PAIRED;
import static io.ticks.release.StoredNight.SERVED;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertAll;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
  void aClustersTopicsAreRefusedUntilTheyAreConvertedOnce() throws Exception {
    assertThatThrownBy(() -> night.streamHere(DEPLOYED)).hasMessageContaining("'ticks convert'");
    assertThat(postedArrays().parallelStream().map(night::convert).toList())
        .allMatch(said -> said.matches("(?s).*Converted [1-9]\\d+ triggers.\\sThe app .*"));
    assertThat(night.convert(DEPLOYED)).startsWith("Nothing");
  }

  @Test
  @Order(3)
  void tailAndExportGiveEveryStoredRecordAsTheyDid() throws IOException {
    for (String prefix : postedArrays()) {
      List<String> feeds =
          StoredNight.FEEDS.stream()
              .filter(feed -> Files.exists(night.printedFile(prefix, feed)))
              .toList();
      assertThat(feeds).contains("triggers", "coincidences", "verdicts");
      Map<String, List<JsonNode>> printed =
          feeds.parallelStream().collect(toMap(feed -> feed, feed -> tail(prefix, feed)));
      for (String feed : feeds) {
        List<JsonNode> stored = night.printedByTheRelease(prefix, feed);
        if (prefix.equals(PAIRED) && feed.equals("triggers")) {
          // Of a trigger that both receivers have, the release printed whichever it fetched first.
          stored.forEach(trigger -> ((ObjectNode) trigger).remove("receiver"));
          assertThat(printed.get(feed)).map(t -> t.get("receiver").asText()).containsOnly("a", "b");
        }
        assertSameRecords(prefix + " " + feed, printed.get(feed), stored);
      }
    }
    if (Files.exists(night.folder.resolve(StoredNight.EXPORT))) {
      assertTheExportKeepsItsColumns();
    }
  }

  private static void assertSameRecords(
      String feed, List<JsonNode> printed, List<JsonNode> stored) {
    assertThat(printed.size()).as("records of %s", feed).isEqualTo(stored.size());
    // Partitions may be read in any order.
    Map<List<JsonNode>, List<JsonNode>> byTime =
        printed.stream().collect(groupingBy(ReleasedNightIT::times));
    for (JsonNode then : stored) {
      List<JsonNode> now = byTime.getOrDefault(times(then), List.of());
      JsonNode match = now.stream().filter(n -> holds(n, then)).findFirst().orElse(null);
      assertThat(match).as("%s held %s, and now has %s at that time", feed, then, now).isNotNull();
      now.remove(match);
    }
  }

  private static List<JsonNode> times(JsonNode record) {
    return Stream.of("nanoseconds", "end_nanoseconds", "arrival_ms", "host_time_ms")
        .map(record::path)
        .toList();
  }

  private static void assertTheExportKeepsItsColumns() throws IOException {
    Path again = night.folder.resolve("exported-again");
    night.export(again);
    for (String table : List.of("events.ecsv", "triggers.ecsv")) {
      assertThat(rows(again.resolve(table)))
          .zipSatisfy(
              rows(night.folder.resolve(StoredNight.EXPORT).resolve(table)),
              (now, then) -> assertThat(now.split("[ ,]")).startsWith(then.split("[ ,]")));
    }
  }

  private static List<String> rows(Path table) throws IOException {
    return Files.readAllLines(table).stream().filter(line -> !line.startsWith("#")).toList();
  }

  @Test
  @Order(4)
  void serveCarriesOnFromItsDataFolderUnderTheSameNames() throws Exception {
    assertThat(night.folder.resolve("data/app/ticks-coincidence/1_0")).doesNotExist();
    assertWhole(new Sequel(night, SERVED, servedBoards));
    if (release.equals(Release.newest())) {
      assertMetricsRoutesColumnsAndIncidentKindsStay();
    }
  }

  private void assertMetricsRoutesColumnsAndIncidentKindsStay() throws Exception {
    LiveNames names = new LiveNames(night);
    // A pause of the receiver can hide a fault that depends on timing, so they may need repeating.
    Program.eventually(
        () -> {
          EveryFault.commit(servedBoards);
          return release.undeclaredBreaks(Pin.LIVE_NAMES, names.look()).isEmpty();
        });
    release.assertKept(Pin.LIVE_NAMES, names.look());
  }

  @Test
  @Order(5)
  void postedConnectorsAndStreamCarryOnFromKafkaAlone() throws Exception {
    // They spend most of their time waiting, so they run side by side.
    List<FutureTask<Void>> arrays = new ArrayList<>();
    if (release.equals(Release.newest())) {
      arrays.add(new FutureTask<>(new MuddledUpgrade(night)));
    }
    for (String prefix : postedArrays()) {
      arrays.add(new FutureTask<>(() -> carryOn(prefix)));
    }
    arrays.forEach(array -> new Thread(array).start());
    assertAll(arrays.stream().map(array -> array::get));
  }

  private static Void carryOn(String prefix) throws Exception {
    try (ShowerSource boards = night.resumeBoards(prefix)) {
      assertThat(night.printedByTheRelease(prefix, "coincidences"))
          .as("the release had begun its work, and not finished it")
          .hasSizeBetween(1, Sequel.truth(boards.sent).size() - 1);
      for (Path connector : night.connectorFiles(prefix)) {
        night.deploy(prefix, Files.readString(connector));
      }
      Sequel sequel = new Sequel(night, prefix, boards);
      night.stream(prefix);
      assertWhole(sequel);
    }
    return null;
  }

  private static void assertWhole(Sequel sequel) throws Exception {
    sequel.assertEachTriggerIsPublishedOnce();
    sequel.assertTheGapIsReportedExactly();
    assertAll(
        sequel::assertVerdictsCoverTheStoredNightAndDropNoShower,
        sequel::assertEachCoincidenceIsFoundOnce);
  }

  private static List<String> postedArrays() {
    return Stream.of(DEPLOYED, PAIRED)
        .filter(prefix -> Files.exists(night.sentFile(prefix)))
        .toList();
  }

  private static List<JsonNode> tail(String prefix, String feed) {
    try {
      return night.tail(prefix, feed);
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
