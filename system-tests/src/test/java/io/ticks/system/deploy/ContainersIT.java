package io.ticks.system.deploy;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assumptions.abort;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.github.dockerjava.api.command.CreateContainerCmd;
import com.github.dockerjava.api.model.ExposedPort;
import com.github.dockerjava.api.model.Ports;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.stack.ConnectRest;
import io.ticks.system.harness.Checkout;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Platform;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.SwatRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.kafka.KafkaContainer;
import org.testcontainers.utility.MountableFile;

/** The main scenario on the images and settings of docker-compose.yml, with both converters. */
class ContainersIT {
  private static final int REGISTRY_PORT = 8081;
  private static final int CONNECT_PORT = 8083;

  private final JsonNode services =
      new YAMLMapper()
          .readTree(Checkout.ROOT.resolve("docker-compose.yml").toFile())
          .get("services");

  @TempDir private Path directory;

  ContainersIT() throws IOException {}

  @ParameterizedTest
  @ValueSource(
      strings = {
        "io.ticks.connector.TicksAvroConverter",
        "io.confluent.connect.avro.AvroConverter"
      })
  void realTriggersGiveTheRealArrayTriggersEvents(String converter) throws Exception {
    requireDocker();
    TelescopeArray array = SwatRun.array();
    try (Network network = Network.newNetwork();
        KafkaContainer kafka =
            new KafkaContainer(services.at("/kafka/image").asText())
                .withNetwork(network)
                .withListener("kafka:19092");
        GenericContainer<?> registry =
            service(
                "registry",
                services.at("/registry/image").asText(),
                network,
                REGISTRY_PORT,
                "/subjects");
        GenericContainer<?> connect =
            service("connect", connectImage(), network, CONNECT_PORT, "/health")) {
      connect.withCopyToContainer(
          MountableFile.forHostPath(PluginZip.unzip(directory)),
          "/usr/share/confluent-hub-components/ticks");
      connect.withCreateContainerCmdModifier(command -> publishUdp(command, array));
      kafka.start();
      registry.start();
      connect.start();
      try (Site site =
          new Site(
              array,
              Platform.properties(kafka.getBootstrapServers(), url(registry, REGISTRY_PORT)))) {
        site.windowNanos(SwatRun.WINDOW_NANOS)
            .batches(false)
            .connectorSetting("boards", boardsAsSeenIn(connect, array))
            .connectorSetting("bind.address", "0.0.0.0")
            .connectorSetting("value.converter", converter)
            .connectorSetting("value.converter.connect.meta.data", "false")
            .connectorSetting("value.converter.auto.register.schemas", "false")
            .connectorSetting(
                "value.converter.schema.registry.url", "http://registry:" + REGISTRY_PORT);
        // So the scenario passes only if the converter derives the .avsc files exactly.
        Tool.run("examples/register-schemas.sh", site.cluster().registryUrl(), site.name());

        SwatRun.replayAndCheck(array, site.start(new ConnectRest(url(connect, CONNECT_PORT))));
      }
    }
  }

  // Asked for explicitly, since it pulls gigabytes of images into whichever daemon it finds.
  private static void requireDocker() {
    String reason =
        !Boolean.getBoolean("ticks.containers")
            ? "the container tests need Docker and -Dticks.containers=true"
            : DockerClientFactory.instance().isDockerAvailable() ? "" : "Docker is not available";
    if (!reason.isEmpty()) {
      System.err.println("Skipped: " + reason);
      abort(reason);
    }
  }

  private GenericContainer<?> service(
      String name, String image, Network network, int port, String healthPath) {
    GenericContainer<?> container = new GenericContainer<>(image);
    container
        .withNetwork(network)
        .withNetworkAliases(name)
        .withExposedPorts(port)
        .waitingFor(Wait.forHttp(healthPath).forPort(port).withStartupTimeout(Eventually.PATIENCE));
    services
        .get(name)
        .get("environment")
        .properties()
        .forEach(entry -> container.addEnv(entry.getKey(), entry.getValue().asText()));
    return container;
  }

  private static String connectImage() throws IOException {
    String dockerfile = Files.readString(Checkout.ROOT.resolve("compose/Dockerfile"));
    return Pattern.compile("FROM (\\S+) AS connect")
        .matcher(dockerfile)
        .results()
        .findFirst()
        .orElseThrow()
        .group(1);
  }

  // Testcontainers itself publishes only TCP ports.
  private static void publishUdp(CreateContainerCmd command, TelescopeArray array) {
    List<ExposedPort> exposed = new ArrayList<>(List.of(command.getExposedPorts()));
    Ports bindings = command.getHostConfig().getPortBindings();
    for (Telescope board : array.telescopes()) {
      exposed.add(ExposedPort.udp(board.port()));
      bindings.bind(
          ExposedPort.udp(board.port()), Ports.Binding.bindIpAndPort("127.0.0.1", board.port()));
    }
    command.withExposedPorts(exposed).getHostConfig().withPortBindings(bindings);
  }

  // On Linux, a datagram that is forwarded from loopback comes from the network's gateway.
  private static String boardsAsSeenIn(GenericContainer<?> container, TelescopeArray array) {
    String gateway =
        container
            .getContainerInfo()
            .getNetworkSettings()
            .getNetworks()
            .values()
            .iterator()
            .next()
            .getGateway();
    return array.telescopes().stream()
        .map(board -> board.id() + "@" + gateway + ":" + board.port())
        .collect(joining(","));
  }

  private static String url(GenericContainer<?> container, int port) {
    return "http://" + container.getHost() + ":" + container.getMappedPort(port);
  }
}
