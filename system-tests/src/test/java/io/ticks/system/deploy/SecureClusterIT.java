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
import io.ticks.system.harness.Site;
import io.ticks.system.harness.SwatRun;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A cluster as a careful site runs it: logins and TLS everywhere, and no schema registered by a
 * program.
 */
class SecureClusterIT {
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"ticks\" password=\"%s\"";
  private static final String PASSWORD = "kafka-s3cret";

  @TempDir private Path directory;

  @Test
  void theMainJobRunsOverSaslAndTlsOnSchemasRegisteredByHand() throws Exception {
    Tool.require("curl", "jq");
    Certificate certificate = Certificate.create(directory);
    try (GuardedRegistry registry = new GuardedRegistry(certificate);
        LocalBroker broker = startBroker(certificate)) {
      Map<String, String> kafka = clientSettings(broker, certificate, PASSWORD);
      Map<String, String> properties = registry.settings();
      properties.putAll(kafka);
      properties.put("auto.register.schemas", "false");
      try (Site site =
          new Site(SwatRun.array(), properties).windowNanos(SwatRun.WINDOW_NANOS).batches(false)) {
        StockWorker worker = site.own(new StockWorker("newest", directory, workerSettings(kafka)));
        Tool.run("examples/register-schemas.sh", registry.unguardedUrl(), site.name());
        ConnectRest admin = new ConnectRest(registry.unguardedUrl());
        var registered = admin.call("GET", "/schemas", null);
        try (var files = Files.list(Checkout.ROOT.resolve("schemas/src/main/avro"))) {
          assertThat(registered).hasSize((int) files.count());
        }
        site.createTopics();
        List<String> stream = site.command("stream", "--array", site.arrayFile().toString());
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
        site.deploy(worker.rest());

        SwatRun.replayAndCheck(site.array(), site.record());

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
            new Cluster(site.cluster().topics(), clientSettings(broker, certificate, "wrong"));
        assertThatThrownBy(intruder::requireReachable)
            .hasMessageContaining("Authentication failed");
      }
    }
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
        LOGIN.formatted(PASSWORD) + " user_ticks=\"" + PASSWORD + "\";");
    settings.put("ssl.keystore.type", "PKCS12");
    settings.put("ssl.keystore.location", certificate.store().toString());
    settings.put("ssl.keystore.password", Certificate.PASSWORD);
    return LocalBroker.start(directory.resolve("kafka"), port, settings);
  }

  private static Map<String, String> clientSettings(
      LocalBroker broker, Certificate certificate, String password) {
    Map<String, String> settings = new HashMap<>(certificate.trust(""));
    settings.put("bootstrap.servers", broker.bootstrapServers());
    settings.put("security.protocol", "SASL_SSL");
    settings.put("sasl.mechanism", "PLAIN");
    settings.put("sasl.jaas.config", LOGIN.formatted(password) + ";");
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
