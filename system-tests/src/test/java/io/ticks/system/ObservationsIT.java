package io.ticks.system;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.ArrayTable;
import io.ticks.array.ObservatorySite;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.array.Track;
import io.ticks.client.Cluster;
import io.ticks.client.RecordKind;
import io.ticks.client.TopicReader;
import io.ticks.coincidence.CoincidenceApp;
import io.ticks.coincidence.model.AppSettings;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.protocol.LeapSeconds;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Observation;
import io.ticks.schemas.ObservationTelescope;
import io.ticks.schemas.TicksSerde;
import io.ticks.schemas.Topics;
import io.ticks.schemas.internal.RecordForm;
import io.ticks.simulator.RealTimeSender;
import io.ticks.simulator.Simulation;
import io.ticks.simulator.UdpSink;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.SentTrigger;
import io.ticks.stack.DataDirectory;
import io.ticks.swat.CameraClient.Accept;
import io.ticks.swat.CameraServer;
import io.ticks.system.harness.Event;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.NaiveRule;
import io.ticks.system.harness.Platform;
import io.ticks.system.harness.Recorder;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.SwatCameras;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;

/**
 * A short night of two subarrays that track a target and exchange a telescope. The boards stand 200
 * m apart and have delays, and the app is told of neither, so only observations make showers
 * coincide.
 */
class ObservationsIT {
  private static final long SECONDS = 1_000_000_000;

  /** It never sets at the north site, and is never overhead. */
  private static final Track TARGET = new Track(37.95, 75, ObservatorySite.NORTH);

  private record Planned(
      long obsId, int subarray, long fromNanos, long untilNanos, List<Integer> telescopeIds) {}

  @Test
  void aNightEqualsTheTruthAndARerunWithNoFlagsGivesTheSameEventsAndIds() throws Exception {
    TelescopeArray boards = Site.boards(6);
    TelescopeArray real =
        new TelescopeArray(
            boards.telescopes().stream().map(t -> t.withDelayNanos(1000L * t.id())).toList());
    TelescopeArray bare =
        new TelescopeArray(
            boards.telescopes().stream()
                .map(
                    t ->
                        Telescope.of(t.id(), t.address(), t.port())
                            .withSubarray(t.id() <= 3 ? 1 : 2))
                .toList());
    try (Site site = new Site(bare, Platform.shared().properties())) {
      Recorder recorder = site.start();
      Path file = Files.writeString(site.arrayFile(), ArrayTable.formatAll(real));
      // The boards run an hour ahead of the host, so the schedule needs no race with them.
      long start =
          LeapSeconds.system().taiNanos(Instant.now()) / SECONDS * SECONDS + 3600 * SECONDS;
      long move = start + 1_512_345_678;
      long end = start + 3 * SECONDS;
      List<Planned> plan =
          List.of(
              new Planned(11, 1, start, move, List.of(1, 2, 3)),
              new Planned(21, 2, start, move, List.of(4, 5, 6)),
              new Planned(12, 1, move, end, List.of(1, 2)),
              new Planned(22, 2, move, end, List.of(3, 4, 5, 6)));
      schedule(site, file, plan);
      assertThat(
              Command.run(site.command("observe", "stop", "--subarray", "2", "--at", seconds(end)))
                  .out())
          .startsWith("Observation 22 of subarray 2 ends at");
      actAsAControlSystem(site, start, end);
      assertATakenTelescopeIsRefused(site, file, move);

      List<SentTrigger> sent = Collections.synchronizedList(new ArrayList<>());
      Scenario night =
          new Scenario(real)
              .rateHz(500)
              .meanMultiplicity(5)
              .trackStepNanos(Rule.TRACK_STEP_NANOS)
              .pointing(TARGET)
              .startTaiNanos(start - SECONDS);
      Simulation simulation = new Simulation(night, site.own(UdpSink.toLoopback(real)));
      simulation.onTrigger(sent::add);
      RealTimeSender sender = site.own(RealTimeSender.start(simulation));
      Eventually.await("the night's end")
          .until(() -> sender.get(Simulation::nowNanos) > end + SECONDS / 5);
      sender.finish();

      Map<Long, List<Event>> truth =
          plan.stream().collect(toMap(Planned::obsId, planned -> truth(planned, sent)));
      List<Coincidence> live = read(site.cluster(), truth);
      camerasFollow(site, plan, sent, live);
      assertThat(read(rerun(site), truth)).isEqualTo(live);
      assertThat(live)
          .extracting(found -> List.of(found.getObsId(), found.getEventId()))
          .doesNotHaveDuplicates();
      assertThat(recorder.incidents("observation"))
          .singleElement()
          .extracting(Incident::getMessage)
          .asString()
          .startsWith("Observation 31 is refused: telescope 0 has an id outside");
      assertThat(
              Command.run(
                      site.command(
                          "observe", "list", "--array", file.toString(), "--format", "csv"))
                  .out()
                  .lines()
                  .skip(1))
          .extracting(line -> line.replaceFirst("(,[a-z]+),.*", "$1"))
          .containsExactly(
              "11,7,1,queued", "21,7,2,queued", "12,7,1,queued", "22,7,2,queued", "31,0,3,refused");
    }
  }

  private static void actAsAControlSystem(Site site, long start, long end) throws Exception {
    writeDirectly(
        site,
        Observation.newBuilder()
            .setSubarray(1)
            .setTaiSeconds(end / SECONDS)
            .setNanoseconds(0)
            .setAction("stop")
            .build());
    writeDirectly(
        site,
        Observation.newBuilder()
            .setSubarray(3)
            .setTaiSeconds(start / SECONDS)
            .setNanoseconds(0)
            .setObsId(31)
            .setTelescopes(List.of(ObservationTelescope.newBuilder().setTelescopeId(0).build()))
            .build());
  }

  private static void assertATakenTelescopeIsRefused(Site site, Path file, long move)
      throws Exception {
    Command twice =
        Command.run(
            site.command(
                "observe",
                "start",
                "--array",
                file.toString(),
                "--obs-id",
                "32",
                "--subarray",
                "3",
                "--telescopes",
                "3",
                "--at",
                seconds(move)));
    assertThat(twice.status()).isEqualTo(2);
    assertThat(twice.err()).contains("telescope 3 would be in two at once, since observation 22");
  }

  /** SWAT cameras connect for one observation after another, and keep each event under its id. */
  private static void camerasFollow(
      Site site, List<Planned> plan, List<SentTrigger> sent, List<Coincidence> live)
      throws Exception {
    SwatCameras cameras = site.own(new SwatCameras(site));
    cameras.startHere();
    Map<Integer, Long> takenUntil = new HashMap<>();
    for (Planned planned : plan) {
      for (int id : planned.telescopeIds()) {
        CameraServer camera = cameras.camera(id);
        long fromNanos = takenUntil.getOrDefault(id, 0L);
        takenUntil.put(id, planned.untilNanos());
        sent.stream()
            .filter(
                t ->
                    t.telescopeId() == id
                        && t.taiNanos() >= fromNanos
                        && t.taiNanos() < planned.untilNanos())
            .forEach(t -> camera.trigger(t.readoutCounter(), t.taiNanos(), t.busy()));
        assertThat(cameras.connect(id, planned.obsId()))
            .isEqualTo(new Accept(planned.subarray(), 7, planned.obsId()));
      }
      cameras.awaitAnswers();
    }
    for (Coincidence found : live) {
      for (var member : found.getTriggers()) {
        if (!member.getBusy()) {
          assertThat(cameras.camera(member.getTelescopeId()).events)
              .anyMatch(
                  e -> e.counter == member.getReadoutCounter() && e.eventId == found.getEventId());
        }
      }
    }
  }

  private static String seconds(long nanos) {
    return BigDecimal.valueOf(nanos, 9).toPlainString();
  }

  private static void schedule(Site site, Path file, List<Planned> plan) throws Exception {
    for (Planned planned : plan) {
      String flags =
          "--obs-id %d --sb-id 7 --subarray %d --telescopes %s --at %s --track 37.95,75 --site north --window 40ns"
              .formatted(
                  planned.obsId(),
                  planned.subarray(),
                  planned.telescopeIds().toString().replaceAll("[^0-9,]", ""),
                  seconds(planned.fromNanos()));
      List<String> command = site.command("observe", "start", "--array", file.toString());
      // The later two must come out as if they had been given in full.
      if (planned.obsId() == 12) {
        command = site.command("observe", "start", "--at", seconds(planned.fromNanos()));
        flags = "--like 11 --obs-id 12 --without 3";
      } else if (planned.obsId() == 22) {
        flags =
            "--like 21 --obs-id 22 --telescopes 3,4,5,6 --track 37.95,75 --at "
                + seconds(planned.fromNanos());
      }
      command.addAll(List.of(flags.split(" ", -1)));
      Command started = Command.run(command);
      assertThat(started.out())
          .as(started.err())
          .contains(
              "Observation " + planned.obsId() + " of subarray " + planned.subarray() + " starts");
    }
  }

  /** As a control system would, with no check of its own. */
  private static void writeDirectly(Site site, Observation record) throws Exception {
    try (TicksSerde<Observation> serde =
            TicksSerde.of(Observation.class, site.cluster().properties());
        var producer =
            new KafkaProducer<>(
                site.cluster().clientConfig(), new StringSerializer(), serde.serializer())) {
      producer.send(new ProducerRecord<>(site.cluster().topics().observations(), record)).get();
    }
  }

  private static List<Event> truth(Planned planned, List<SentTrigger> sent) {
    List<NaiveRule.Stamp> stamps =
        sent.stream()
            .filter(
                t ->
                    planned.telescopeIds().contains(t.telescopeId())
                        && t.taiNanos() >= planned.fromNanos()
                        && t.taiNanos() < planned.untilNanos())
            .map(t -> new NaiveRule.Stamp(t.trueNanos(), t.telescopeId()))
            .toList();
    return NaiveRule.apply(stamps, 40).stream()
        .map(event -> new Event(planned.subarray(), event.taiNanos(), event.telescopeIds()))
        .toList();
  }

  /** The observations' coincidences, which must be the true ones. */
  private static List<Coincidence> read(Cluster cluster, Map<Long, List<Event>> truth) {
    List<Coincidence> found = new ArrayList<>();
    int expected = truth.values().stream().mapToInt(List::size).sum();
    try (TopicReader reader =
        TopicReader.open(
            cluster,
            RecordKind.types(cluster.topics(), RecordKind.COINCIDENCES),
            true,
            foreign -> {})) {
      Eventually.await("the coincidences in " + cluster)
          .until(
              () -> {
                reader.poll(Duration.ofMillis(50)).stream()
                    .map(Coincidence.class::cast)
                    .filter(each -> each.getObsId() != 0)
                    .forEach(found::add);
                return found.size() >= expected && !reader.isBehind();
              });
    }
    truth.forEach(
        (obsId, events) ->
            Event.assertSame(
                events,
                found.stream()
                    .filter(each -> obsId.equals(each.getObsId()))
                    .map(Event::of)
                    .toList()));
    found.sort(
        Comparator.comparingLong(Coincidence::getObsId).thenComparingLong(Coincidence::getEventId));
    return found;
  }

  /**
   * Starts a second app on the same input, with other partitions and single records, and returns
   * where it publishes.
   */
  private static Cluster rerun(Site site) throws Exception {
    Topics results = new Topics(site.name() + "-again");
    Map<String, String> properties = new HashMap<>(site.cluster().properties());
    properties.put(AppSettings.RESULTS_PREFIX, results.prefix());
    properties.put("state.dir", site.own(DataDirectory.temporary()).path().toString());
    AppSettings settings =
        new AppSettings(
            site.array(),
            Rule.DEFAULT,
            Policy.DEFAULT,
            site.cluster().topics(),
            RecordForm.SINGLE,
            1,
            2,
            properties);
    CoincidenceApp.createTopics(settings);
    site.own(CoincidenceApp.start(settings));
    return new Cluster(results, site.cluster().properties());
  }
}
