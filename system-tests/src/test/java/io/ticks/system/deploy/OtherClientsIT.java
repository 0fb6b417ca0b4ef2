package io.ticks.system.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ticks.client.RecordKind;
import io.ticks.client.TopicReader;
import io.ticks.examples.MultiplicityFilter;
import io.ticks.metrics.MetricsServer;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.TicksSerde;
import io.ticks.schemas.Topics;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.VerdictBatch;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.internal.codec.CameraVerdict;
import io.ticks.schemas.internal.codec.KeepReason;
import io.ticks.schemas.internal.codec.KeptTriggers;
import io.ticks.schemas.internal.registry.WireFormat;
import io.ticks.schemas.internal.registry.WireFormats;
import io.ticks.simulator.model.Scenario;
import io.ticks.stack.PartProcess;
import io.ticks.system.harness.Checkout;
import io.ticks.system.harness.Event;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Recorder;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.SwatCameras;
import io.ticks.system.harness.Traffic;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Other people's programs read one run, which is first checked against the simulator's truth. */
class OtherClientsIT {
  private static final ObjectMapper JSON = new ObjectMapper();

  @AutoClose private static Site site;
  private static List<Event> truth;
  private static List<Published> published;

  /** A topic's values, and every field of each as our own serde reads it. */
  private record Published(String topic, List<byte[]> values, List<JsonNode> records) {}

  @BeforeAll
  static void run() throws Exception {
    site = Site.of(4).batches(false);
    Recorder recorder = site.start();
    // Counters above 2^31, which a client that reads them as signed 32-bit numbers would spoil.
    Scenario scenario =
        new Scenario(site.array())
            .rateHz(300)
            .initialCounters(4_000_000_000L, 3_000_000_000L, 2_500_000_000L, 1);
    Traffic traffic = site.send(scenario, UnaryOperator.identity());
    traffic.runSeconds(0.5);
    Eventually.losesNothing(traffic, recorder);
    truth = traffic.truth();
    Topics topics = site.cluster().topics();
    published =
        List.of(
            read(topics.triggers(), Trigger.class, recorder.triggers().size()),
            read(topics.coincidences(), Coincidence.class, truth.size()));
  }

  private static void requirePython() {
    for (String module : List.of("confluent_kafka", "avro", "requests")) {
      Checkout.require(
          Files.isDirectory(Path.of("/usr/lib/python3/dist-packages", module)),
          "Debian's Python module " + module + " is not installed; .ci/run installs it");
    }
  }

  @Test
  void confluentsPythonClientReadsEveryField() throws Exception {
    requirePython();
    for (Published topic : published) {
      String output =
          Tool.run(
              "examples/consume.py", topic.topic(),
              "--bootstrap-server", site.cluster().bootstrapServers(),
              "--registry-url", site.cluster().registryUrl(),
              "--count", String.valueOf(topic.values().size()));
      assertThat(parse(output)).containsExactlyInAnyOrderElementsOf(topic.records());
    }
  }

  @Test
  void aReaderThatFollowsTheManualUnpacksTheLog() throws Exception {
    String topic = site.cluster().topics().intake();
    List<JsonNode> triggers =
        published.get(0).records().stream()
            .<JsonNode>map(trigger -> ((ObjectNode) trigger.deepCopy()).without("trigger_class"))
            .toList();
    var types = RecordKind.types(site.cluster().topics(), RecordKind.TRIGGERS);
    try (TopicReader log = TopicReader.open(site.cluster(), types, true, foreign -> {})) {
      assertThat(unpack(topic, log.logExtent().orElseThrow().to()))
          .containsExactlyInAnyOrderElementsOf(triggers);
    }
  }

  @Test
  void aReaderThatFollowsTheManualUnpacksABatchOfVerdicts() throws Exception {
    SplittableRandom random = new SplittableRandom(1);
    KeptTriggers kept = new KeptTriggers(500);
    long counter = (1L << 32) - 100;
    for (long eventId = 1L << 50; kept.size() < 500; eventId += 5L * random.nextInt(-10, 9999)) {
      KeepReason reason =
          KeepReason.values()[Math.max(0, random.nextInt(-20, KeepReason.values().length))];
      kept.add(counter, reason, eventId + (random.nextInt(9) == 0 ? 1 : 0));
      counter = (counter + random.nextInt(1, 6)) & 0xFFFF_FFFFL;
    }
    CameraVerdict verdict =
        new CameraVerdict(3, 5, 2_000_000_007, "", (1L << 32) - 101, 2000, 97, -12, 5, kept);
    byte[] avro = CameraVerdict.writeBatch(List.of(verdict), new VarintWriter()).toArray();
    String topic = site.cluster().topics().verdictBatches();
    Map<String, Object> config = site.cluster().clientConfig();
    try (WireFormat wire = WireFormats.create(config);
        var producer =
            new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer())) {
      byte[] value = wire.frame(topic, VerdictBatch.getClassSchema(), avro, avro.length);
      producer.send(new ProducerRecord<>(topic, value)).get();
    }

    assertThat(unpack(topic, 1)).isEqualTo(parse(verdict.record().toString()));
  }

  private static List<JsonNode> unpack(String topic, long count) throws Exception {
    requirePython();
    return parse(
        Tool.run(
            "bash",
            "-c",
            "set -o pipefail; examples/consume.py \"$@\" | examples/unpack.py",
            "unpack",
            topic,
            "--bootstrap-server",
            site.cluster().bootstrapServers(),
            "--registry-url",
            site.cluster().registryUrl(),
            "--count",
            String.valueOf(count)));
  }

  @Test
  void confluentsJavaScriptClientReadsEveryField() throws Exception {
    Tool.require("node");
    Checkout.require(
        Files.isDirectory(
            Checkout.ROOT.resolve("system-tests/npm/node_modules/@confluentinc/schemaregistry")),
        "@confluentinc/schemaregistry is not installed; .ci/run installs it");
    for (Published topic : published) {
      Path values =
          Files.write(
              Checkout.log("values"),
              topic.values().stream().map(Base64.getEncoder()::encodeToString).toList());
      String output =
          Tool.run(
              "node",
              "system-tests/npm/decode.js",
              site.cluster().registryUrl(),
              topic.topic(),
              values.toString());
      assertThat(parse(output)).isEqualTo(topic.records());
    }
  }

  @Test
  void theExampleStreamsJobKeepsTheCoincidencesOfThreeOrMore() throws Exception {
    String output = site.name() + ".filtered";
    try (Admin admin = Admin.create(site.cluster().clientConfig())) {
      admin.createTopics(List.of(new NewTopic(output, 1, (short) 1))).all().get();
    }
    List<String> args =
        List.of(
            site.cluster().bootstrapServers(),
            site.cluster().registryUrl(),
            site.cluster().topics().coincidences(),
            output);
    site.own(
        PartProcess.start(
            Checkout.log("example"),
            Site.SHORT_LIVED_JVM,
            MultiplicityFilter.class.getName(),
            args));
    List<Event> expected =
        truth.stream().filter(event -> event.telescopeIds().size() >= 3).toList();
    assertThat(expected).hasSizeBetween(1, truth.size() - 1);

    var reader = TicksSerde.of(Coincidence.class, site.cluster().properties()).deserializer();
    Event.assertSame(
        expected,
        Values.await(site, output, expected.size()).stream()
            .map(value -> Event.of(reader.deserialize(output, value)))
            .toList());
  }

  @Test
  void theMetricsThatAlertsAndDocsNameAreThoseServed() throws Exception {
    String page;
    try (SwatCameras gateway = new SwatCameras(site);
        MetricsServer server = MetricsServer.start(new InetSocketAddress("127.0.0.1", 0))) {
      gateway.startHere();
      try (InputStream in = URI.create(server.url()).toURL().openStream()) {
        page = new String(in.readAllBytes(), UTF_8);
      }
    }
    Set<String> served = metricNames(page);
    assertThat(metricNames(Files.readString(Checkout.ROOT.resolve("examples/alerts.yml"))))
        .filteredOn(name -> !name.startsWith("ticks_archive_")) // SecureClusterIT runs an archiver.
        .isNotEmpty()
        .isSubsetOf(served);
    assertThat(metricNames(Files.readString(Checkout.ROOT.resolve("docs/metrics.md"))))
        .containsExactlyInAnyOrderElementsOf(served);
  }

  private static Set<String> metricNames(String text) {
    return Pattern.compile("\\bticks_[a-z]+_[a-z0-9_]+")
        .matcher(text)
        .results()
        .map(MatchResult::group)
        .collect(Collectors.toSet());
  }

  private static Published read(String topic, Class<? extends SpecificRecord> type, int count)
      throws Exception {
    List<byte[]> values = Values.await(site, topic, count);
    var reader = TicksSerde.of(type, site.cluster().properties()).deserializer();
    List<String> lines =
        values.stream().map(value -> reader.deserialize(topic, value).toString()).toList();
    return new Published(topic, values, parse(String.join("\n", lines)));
  }

  private static List<JsonNode> parse(String lines) throws Exception {
    return JSON.readerFor(JsonNode.class).<JsonNode>readValues(lines).readAll();
  }
}
