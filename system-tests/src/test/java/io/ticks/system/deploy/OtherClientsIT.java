package io.ticks.system.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ticks.examples.MultiplicityFilter;
import io.ticks.metrics.MetricsServer;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.TicksSerde;
import io.ticks.schemas.Topics;
import io.ticks.schemas.Trigger;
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
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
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

  @Test
  void confluentsPythonClientReadsEveryField() throws Exception {
    for (String module : List.of("confluent_kafka", "avro", "requests")) {
      Checkout.require(
          Files.isDirectory(Path.of("/usr/lib/python3/dist-packages", module)),
          "Debian's Python module " + module + " is not installed; .ci/run installs it");
    }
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
