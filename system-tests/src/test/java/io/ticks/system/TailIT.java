package io.ticks.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.client.LoggedSegment;
import io.ticks.client.RecordKind;
import io.ticks.client.TopicReader;
import io.ticks.schemas.CoincidenceBatch;
import io.ticks.schemas.IntakeRecord;
import io.ticks.schemas.Observation;
import io.ticks.schemas.ObservationTelescope;
import io.ticks.schemas.TicksSerde;
import io.ticks.schemas.Topics;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.internal.RecordForm;
import io.ticks.schemas.internal.binary.AvroBinary;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.internal.codec.LogEntry;
import io.ticks.schemas.internal.codec.LogSegment;
import io.ticks.schemas.internal.codec.TriggerPacker;
import io.ticks.schemas.internal.registry.WireFormat;
import io.ticks.schemas.internal.registry.WireFormats;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Recorder;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.Traffic;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Selections from an old night whose records were all appended just now, as after a conversion. */
class TailIT {
  private static final long SECOND = 1_000_000_000L;
  private static final long START = 1_750_000_000L;
  private static final long START_MILLIS = (START - 37) * 1000;
  private static final int SECONDS = 2000;

  /** Board 2's clock is behind by this many seconds, and receiver b's records by that many. */
  private static final int BEHIND = 20;

  private static final int LAG = 3;

  @AutoClose private static Site site;
  private static Topics topics;

  @BeforeAll
  static void writeNight() throws Exception {
    site = Site.of(2).partitions(1, 1);
    site.createTopics();
    topics = site.cluster().topics();
    List<ProducerRecord<String, byte[]>> records = new ArrayList<>();
    try (WireFormat wire = WireFormats.create(site.cluster().clientConfig())) {
      for (int second = 0; second < SECONDS; second++) {
        if (second % 10 != 5) {
          records.add(logged(wire, "a", START + second));
        }
        records.add(logged(wire, "b", START + second - LAG));
        if (second % 7 == 0) {
          records.add(records.get(records.size() - 1));
        }
        if (second == 300) {
          records.add(new ProducerRecord<>(topics.intake(), "0", new byte[] {7}));
        }
      }
      for (int second = 0; second < 3; second++) {
        records.add(
            coincidences(wire, START + 1000 + second, second == 1 ? List.of(1) : List.of(1, 1)));
      }
    }
    RawTopics.write(site, records);
  }

  /** Each board triggers once a second. */
  private static ProducerRecord<String, byte[]> logged(
      WireFormat wire, String receiver, long second) {
    List<LogSegment> segments = new ArrayList<>();
    for (int id = 1; id <= 2; id++) {
      long nanos = (second - (id == 2 ? BEHIND : 0)) * SECOND + id;
      long count = second - START + 100;
      long millis = START_MILLIS + (second - START) * 1000;
      TriggerPacker packer = new TriggerPacker().begin(nanos);
      packer.add(nanos, true, false, false, count, 0, 0, 0, count, 1);
      segments.add(
          new LogSegment(
              id,
              count,
              1,
              millis,
              millis,
              nanos,
              nanos,
              false,
              false,
              false,
              false,
              -1,
              0,
              false,
              packer.toArray()));
    }
    byte[] avro =
        new LogEntry(1, receiver, "1-2", true, segments).write(new VarintWriter()).toArray();
    return new ProducerRecord<>(
        topics.intake(),
        "0",
        wire.frame(topics.intake(), IntakeRecord.getClassSchema(), avro, avro.length));
  }

  private static ProducerRecord<String, byte[]> coincidences(
      WireFormat wire, long second, List<Integer> spi) {
    List<Integer> zeros = List.of(0, 0);
    CoincidenceBatch batch =
        new CoincidenceBatch(
            1,
            second,
            List.of(5),
            List.of(2),
            List.of(2),
            List.of(1, 2),
            zeros,
            zeros,
            List.of(1L, 1L),
            List.of(0L, 0L),
            List.of(false, false),
            spi,
            0L,
            0L,
            0);
    byte[] avro = AvroBinary.write(new GenericDatumWriter<>(batch.getSchema()), batch);
    String topic = topics.coincidenceBatches();
    return new ProducerRecord<>(
        topic, "1", wire.frame(topic, batch.getSchema(), avro, avro.length));
  }

  @Test
  void aStretchIsSoughtAndPrintsEachTriggerOnceInOrderOfTime() throws Exception {
    Command tail = tail("triggers", "--since", "" + (START + 1500), "--until", "" + (START + 1700));

    assertThat(tail.err()).as("a scan would have met the bad record").isEmpty();
    assertThat(columns(tail, 3))
        .isEqualTo(
            LongStream.range(START + 1500, START + 1700)
                .boxed()
                .flatMap(second -> Stream.of("1," + second + ",1", "2," + second + ",2"))
                .toList());
  }

  @Test
  void aTelescopeIsSelectedAndABadRecordIsReportedOnce() throws Exception {
    Command tail = tail("triggers", "--until", "2025-06-15 15:12:43", "--telescopes", "2");

    assertThat(columns(tail, 1)).hasSize(400 + BEHIND + LAG).containsOnly("2");
    assertThat(tail.err()).hasLineCount(1).contains("skipped offset", topics.intake());
  }

  @Test
  void progressIsSoughtByItsArrivalAndNotByWhenItWasAppended() throws Exception {
    Command tail =
        tail(
            "progress",
            "--since",
            "" + (START + 1234),
            "--until",
            "" + (START + 1236),
            "--telescopes",
            "1");

    assertThat(tail.err()).isEmpty();
    assertThat(columns(tail, 3)).containsExactly("1,1,1334", "1,1,1334", "1,1,1335");
  }

  @Test
  void anObservationSelectsItsTelescopesAndItsTime() throws Exception {
    ObservationTelescope second = ObservationTelescope.newBuilder().setTelescopeId(2).build();
    ObservationTelescope third = ObservationTelescope.newBuilder().setTelescopeId(3).build();
    try (var serde = TicksSerde.of(Observation.class, site.cluster().properties())) {
      Observation.Builder record = Observation.newBuilder().setSubarray(1).setNanoseconds(0);
      Observation stop = record.setTaiSeconds(START + 703).setAction("stop").build();
      record.setTaiSeconds(START + 700).setAction("start").setObsId(8);
      Observation start = record.setTelescopes(List.of(second, third)).build();
      String topic = topics.observations();
      RawTopics.write(
          site,
          Stream.of(start, stop)
              .map(
                  each ->
                      new ProducerRecord<>(topic, "1", serde.serializer().serialize(topic, each)))
              .toList());
    }

    assertThat(columns(tail("triggers", "--obs-id", "8"), 2))
        .containsExactly("2," + (START + 700), "2," + (START + 701), "2," + (START + 702));
    assertThat(columns(tail("observations", "--obs-id", "8"), 2))
        .containsExactly("1," + (START + 700), "1," + (START + 703));
    assertThat(columns(tail("coincidences", "--obs-id", "8"), 2)).isEmpty();
  }

  @Test
  void aReaderSeeksToAnArrivalTime() throws Exception {
    var types = RecordKind.types(topics, RecordKind.TRIGGERS);
    try (TopicReader reader = TopicReader.open(site.cluster(), types, false, foreign -> {})) {
      reader.seekTo(START_MILLIS + 900_000);
      var first =
          Eventually.await("a segment")
              .until(() -> reader.read(Duration.ofMillis(50)), read -> !read.isEmpty());

      assertThat(((LoggedSegment) first.get(0)).segment().arrivalMillis() - START_MILLIS)
          .isBetween(860_000L, 897_000L);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--from-beginning --idle-exit 200ms",
        "--until 1760000000",
        "--since 1750000000 --idle-exit 200ms",
        "--telescopes 2,9 --from-beginning --idle-exit 200ms"
      })
  void aBatchWhoseArraysDifferInLengthIsReportedAndSkipped(String options) throws Exception {
    Command tail = tail(("coincidences " + options).split(" "));

    assertThat(columns(tail, 2)).containsExactly("1," + (START + 1000), "1," + (START + 1002));
    assertThat(tail.err()).contains("skipped offset 1 of", "the lengths of its arrays");
  }

  @Test
  void itFollowsUntilTheEndOfItsStretch() throws Exception {
    try (Site live = Site.of(2).form(RecordForm.COMPACT)) {
      Recorder recorder = live.start();
      Traffic traffic = live.send(200);
      Eventually.isLive(traffic, recorder);
      long sinceNanos = recorder.newestStampNanos() - SECOND / 10;
      long untilNanos = sinceNanos + SECOND;
      Command tail =
          Command.run(
              live.command(
                  "tail",
                  "triggers",
                  "--format",
                  "csv",
                  "--since",
                  BigDecimal.valueOf(sinceNanos, 9).toPlainString(),
                  "--until",
                  BigDecimal.valueOf(untilNanos, 9).toPlainString()));
      Eventually.losesNothing(traffic, recorder);

      assertThat(columns(tail, 3))
          .hasSizeGreaterThan(100)
          .isEqualTo(
              recorder.triggers().stream()
                  .filter(t -> nanos(t) >= sinceNanos && nanos(t) < untilNanos)
                  .sorted(
                      Comparator.comparingLong(TailIT::nanos)
                          .thenComparing(Trigger::getTelescopeId))
                  .map(t -> t.getTelescopeId() + "," + t.getTaiSeconds() + "," + t.getNanoseconds())
                  .toList());
    }
  }

  private static long nanos(Trigger trigger) {
    return trigger.getTaiSeconds() * SECOND + trigger.getNanoseconds();
  }

  @ParameterizedTest
  @CsvSource({
    "triggers --since 1750000001 --until 1750000001, --until is not after --since",
    "rejected --telescopes 1, name no telescope",
    "triggers --obs-id 9, there is no observation 9"
  })
  void aSelectionThatCanHoldNothingIsRefused(String options, String message) throws Exception {
    Command tail = Command.run(site.command(("tail " + options).split(" ")));

    assertThat(tail.status()).isEqualTo(2);
    assertThat(tail.err()).contains(message);
  }

  private static Command tail(String... options) throws Exception {
    List<String> args = site.command("tail", "--format", "csv");
    args.addAll(List.of(options));
    return Command.run(args);
  }

  private static List<String> columns(Command tail, int count) {
    assertThat(tail.status()).as(tail.err()).isZero();
    return tail.out()
        .lines()
        .skip(1)
        .map(line -> String.join(",", Arrays.copyOf(line.split(","), count)))
        .toList();
  }
}
