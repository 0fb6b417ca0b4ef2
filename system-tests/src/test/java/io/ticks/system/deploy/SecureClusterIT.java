package io.ticks.system.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.cli.Ticks;
import io.ticks.client.Cluster;
import io.ticks.stack.ConnectRest;
import io.ticks.stack.LocalBroker;
import io.ticks.stack.PartProcess;
import io.ticks.stack.Ports;
import io.ticks.system.harness.Checkout;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Probe;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.SwatRun;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A cluster as a careful site runs it: logins and TLS everywhere, the least permissions for each,
 * and no schema registered by a program.
 */
class SecureClusterIT {
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"%s\" password=\"%s\"";
  private static final String PASSWORD = "kafka-s3cret";
  private static final String ADMIN = "admin";
  private static final List<String> USERS =
      List.of(ADMIN, "worker", "stream", "swat", "archive", "bridge", "operator", "reader");

  @TempDir private Path directory;

  @Test
  void theMainJobRunsOverSaslAndTlsOnSchemasRegisteredByHand() throws Exception {
    Tool.require("curl", "jq");
    Certificate certificate = Certificate.create(directory);
    try (GuardedRegistry registry = new GuardedRegistry(certificate);
        LocalBroker broker = startBroker(certificate)) {
      Map<String, String> kafka = clientSettings(broker, certificate, ADMIN, PASSWORD);
      Map<String, String> properties = registry.settings();
      properties.putAll(kafka);
      properties.put("auto.register.schemas", "false");
      try (Site site =
          new Site(SwatRun.array(), properties).windowNanos(SwatRun.WINDOW_NANOS).batches(false)) {
        try (Admin acls = Admin.create(site.cluster().clientConfig())) {
          acls.createAcls(Permissions.ofTheManual(site.name(), "stock-newest")).all().get();
        }
        StockWorker worker =
            site.own(
                new StockWorker(
                    "newest",
                    directory,
                    workerSettings(clientSettings(broker, certificate, "worker", PASSWORD))));
        Tool.run("examples/register-schemas.sh", registry.unguardedUrl(), site.name());
        ConnectRest admin = new ConnectRest(registry.unguardedUrl());
        var registered = admin.call("GET", "/schemas", null);
        try (var files = Files.list(Checkout.ROOT.resolve("schemas/src/main/avro"))) {
          assertThat(registered).as("all but Progress").hasSize((int) files.count() - 1);
        }
        Probe probe = new Probe(Ports.free());
        List<String> stream =
            as(
                "stream",
                site,
                "stream",
                "--array",
                site.arrayFile(),
                SwatRun.WINDOW,
                "--metrics-port",
                probe.port());
        List<String> verbose =
            List.of(
                "-XX:TieredStopAtLevel=1",
                "-Dlog4j2.configurationFile="
                    + Checkout.ROOT
                        .resolve("system-tests/workers/newest/log4j2.properties")
                        .toUri());
        PartProcess app =
            site.own(
                PartProcess.start(
                    Checkout.log("secure-app"), verbose, Ticks.class.getName(), stream));
        probe.awaitReady();
        site.deploy(worker.rest());

        SwatRun.replayAndCheck(site.array(), site.record());
        runTheTools(site);

        assertThat(admin.call("GET", "/schemas", null)).isEqualTo(registered);
        assertThat(registry.requests())
            .contains(
                "POST /subjects/" + site.name() + ".triggers-value",
                "POST /subjects/" + site.name() + ".coincidences-value")
            .noneMatch(request -> request.endsWith("/versions"));
        for (String log : List.of(worker.output(), app.output())) {
          assertThat(log.lines().filter(line -> line.contains("s3cret"))).isEmpty();
          assertThat(log.contains("sasl.jaas.config = [hidden]"))
              .as("the settings are logged")
              .isTrue();
        }
        Cluster intruder =
            new Cluster(
                site.cluster().topics(), clientSettings(broker, certificate, ADMIN, "wrong"));
        assertThatThrownBy(intruder::requireReachable)
            .hasMessageContaining("Authentication failed");
      }
    }
  }

  private static void runTheTools(Site site) throws Exception {
    Probe gateway = new Probe(Ports.free());
    Probe archiver = new Probe(Ports.free());
    Path archive = site.arrayFile().resolveSibling("archive");
    for (List<String> command :
        List.of(
            as(
                "swat",
                site,
                "swat",
                "--array",
                site.arrayFile(),
                "--port",
                0,
                "--metrics-port",
                gateway.port()),
            as("archive", site, "archive", "--out", archive, "--metrics-port", archiver.port()))) {
      site.own(
          PartProcess.start(
              Checkout.log("secure-" + command.get(0)),
              Site.SHORT_LIVED_JVM,
              Ticks.class.getName(),
              command));
    }
    assertThat(
            ticks(
                0,
                as(
                    "reader",
                    site,
                    "tail",
                    "coincidences",
                    "--from-beginning",
                    "--idle-exit",
                    "500ms")))
        .isNotEmpty();
    ticks(0, as("operator", site, "point", "70,0"));
    ticks(0, as("operator", site, "observe", "list"));
    try (ServerSocket receiver = new ServerSocket(0, 1, Ports.loopback())) {
      String to = "127.0.0.1:" + receiver.getLocalPort();
      ticks(
          0,
          as(
              "bridge",
              site,
              "bridge",
              "--to",
              to,
              "--telescopes",
              26,
              "--from-beginning",
              "--idle-exit",
              "500ms"));
    }
    gateway.awaitReady();
    archiver.awaitReady();
    assertThat(archiver.ask("/metrics"))
        .contains("ticks_archive_stuck 0", "ticks_archive_near_retention 0");
    Eventually.await("the cameras' status")
        .until(() -> Permissions.USED.contains("swat WRITE " + site.cluster().topics().cameras()));
    assertThat(Permissions.REFUSED).isEmpty();

    ticks(1, as("reader", site, "point", "70,0"));
  }

  /** A command's arguments, with another login than the administrator's. */
  private static List<String> as(String user, Site site, Object... words) throws IOException {
    List<String> args = site.command(Stream.of(words).map(String::valueOf).toArray(String[]::new));
    Path config = Path.of(args.get(args.indexOf("--command-config") + 1));
    Files.writeString(
        config, Files.readString(config).replace('"' + ADMIN + '"', '"' + user + '"'));
    return args;
  }

  private static String ticks(int expectedStatus, List<String> args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status = Ticks.run(new PrintWriter(out), new PrintWriter(err), args.toArray(String[]::new));
    assertThat(status).as("%s; refused: %s", err, Permissions.REFUSED).isEqualTo(expectedStatus);
    return out.toString();
  }

  private LocalBroker startBroker(Certificate certificate) {
    int port = Ports.free();
    Map<String, String> settings = new HashMap<>(certificate.trust(""));
    settings.put("listeners", "SASL_SSL://127.0.0.1:" + port);
    settings.put("listener.security.protocol.map", "SASL_SSL:SASL_SSL,CONTROLLER:PLAINTEXT");
    settings.put("inter.broker.listener.name", "SASL_SSL");
    settings.put("sasl.enabled.mechanisms", "PLAIN");
    settings.put("sasl.mechanism.inter.broker.protocol", "PLAIN");
    settings.put(
        "listener.name.sasl_ssl.plain.sasl.jaas.config",
        USERS.stream()
            .map(user -> " user_%s=\"%s\"".formatted(user, PASSWORD))
            .collect(Collectors.joining("", LOGIN.formatted(ADMIN, PASSWORD), ";")));
    settings.put("authorizer.class.name", Permissions.class.getName());
    // The controller's listener has no login.
    settings.put("super.users", "User:" + ADMIN + ";User:ANONYMOUS");
    settings.put("ssl.keystore.type", "PKCS12");
    settings.put("ssl.keystore.location", certificate.store().toString());
    settings.put("ssl.keystore.password", Certificate.PASSWORD);
    return LocalBroker.start(directory.resolve("kafka"), port, settings);
  }

  private static Map<String, String> clientSettings(
      LocalBroker broker, Certificate certificate, String user, String password) {
    Map<String, String> settings = new HashMap<>(certificate.trust(""));
    settings.put("bootstrap.servers", broker.bootstrapServers());
    settings.put("security.protocol", "SASL_SSL");
    settings.put("sasl.mechanism", "PLAIN");
    settings.put("sasl.jaas.config", LOGIN.formatted(user, password) + ";");
    return settings;
  }

  private static Map<String, String> workerSettings(Map<String, String> client) {
    Map<String, String> settings = new HashMap<>();
    for (String prefix : List.of("", "producer.", "consumer.", "admin.")) {
      client.forEach((key, value) -> settings.put(prefix + key, value));
    }
    return settings;
  }
}
