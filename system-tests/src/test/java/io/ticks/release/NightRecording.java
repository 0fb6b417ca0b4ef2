package io.ticks.release;

import static io.ticks.release.StoredNight.DEPLOYED;
import static io.ticks.release.StoredNight.JSON;
import static io.ticks.release.StoredNight.MIRROR;
import static io.ticks.release.StoredNight.PAIRED;
import static io.ticks.release.StoredNight.SERVED;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;

/** Runs a short night, and stops each app in the middle of their work. */
final class NightRecording {
  private static final String HEADER =
      "telescope_id,name,type,address,port,x,y,z,delay_ns,subarray,command_port,snmp_port,delay_uncertainty_ns";
  private static final String ROW =
      "%d,MST-%1$d,MST,127.0.0.1,{%s%1$d},%d,%d,%d,%d,1,55010,161,0.4";

  /** For each telescope: metres north, west and up, and its delay in nanoseconds. */
  private static final int[][] TELESCOPES = {
    {0, 0, 0, 0}, {120, -900, 10, 1500}, {-80, 700, 25, -2300}, {300, 1400, 5, 118_800}
  };

  /** East, at 60 degrees of altitude. */
  private static final String POINTING = "60,90";

  private static final double LIGHT_METRES_PER_NANO = 0.29972;

  private final StoredNight night;

  private NightRecording(StoredNight night) {
    this.night = night;
  }

  static void record(StoredNight night) throws Exception {
    new NightRecording(night).record();
  }

  private void record() throws Exception {
    try (ShowerSource served = boards(SERVED);
        ShowerSource deployed = boards(DEPLOYED);
        ShowerSource paired = boards(PAIRED)) {
      Program serve = night.serve();
      recordDeployed(deployed);
      recordPaired(paired);
      recordRegistry();
      keepTopicsForEver();

      night.command("point " + POINTING + " " + StoredNight.cluster(SERVED));
      warmUp(SERVED, served);
      night.observe(SERVED, "--obs-id 11");
      served.run(1000);
      night.observe(SERVED, "--obs-id 12 --pointing " + POINTING);
      served.run(1000);
      served.run(500, allButLast(served));
      // A task that stops publishes no more, and the truth counts on every trigger.
      Thread.sleep(300);
      serve.askToStop();
      serve.awaitSuccess();
      SentLog.write(night.sentFile(SERVED), served.sent);
      SentLog.write(night.sentFile(DEPLOYED), deployed.sent);
      SentLog.write(night.sentFile(PAIRED), paired.sent);
    }
  }

  /** The app leaves undecided slices and unread packets, and then unread input in both forms. */
  private void recordDeployed(ShowerSource source) throws Exception {
    Program stream = night.stream(DEPLOYED);
    night.deploy(DEPLOYED, connectorJson(DEPLOYED, DEPLOYED, ""));
    night.command("point " + POINTING + " " + StoredNight.cluster(DEPLOYED));
    source.boards.get(0).send(new byte[] {1, 2, 3});
    warmUp(DEPLOYED, source);
    recordWholeObservation(source);
    night.observe(DEPLOYED, "--obs-id 22");
    source.run(1000);
    source.run(600, allButLast(source));
    stream.askToStop();
    source.run(500);
    stream.awaitSuccess();
    awaitPublished(DEPLOYED, source);

    String batches = connectorJson(DEPLOYED, DEPLOYED, " --batches");
    Files.writeString(night.connectorFiles(DEPLOYED).get(0), batches);
    night.call("DELETE", "connect", "/connectors/" + DEPLOYED, "");
    Thread.sleep(2000);
    night.deploy(DEPLOYED, batches);
    source.run(500);
    awaitPublished(DEPLOYED, source);
    night.call("DELETE", "connect", "/connectors/" + DEPLOYED, "");
  }

  /** An observation that has ended and been exported, with a gateway's records beside it. */
  private void recordWholeObservation(ShowerSource source) throws Exception {
    Program gateway = night.gateway(DEPLOYED);
    night.observe(DEPLOYED, "--obs-id 21 --sb-id 5 --sample-lone 10 --pointing " + POINTING);
    source.run(1500);
    night.command("observe stop " + StoredNight.cluster(DEPLOYED));
    source.run(1000);
    gateway.askToStop();
    gateway.awaitSuccess();
    Path export = night.folder.resolve(StoredNight.EXPORT);
    Program.await(
        "a finished export",
        () -> {
          night.export(export);
          return Files.readString(export.resolve("events.ecsv")).contains("finished: true");
        });
  }

  /** Each receiver misses what the other hears, both before the app stops and afterwards. */
  private void recordPaired(ShowerSource source) throws Exception {
    Program stream = night.stream(PAIRED);
    writeArrayFile(MIRROR);
    List<String> receivers =
        List.of(
            connectorJson(PAIRED, PAIRED, " --receiver a"),
            connectorJson(PAIRED, MIRROR, " --receiver b --batches"));
    for (int i = 0; i < receivers.size(); i++) {
      Files.writeString(night.connectorFiles(PAIRED).get(i), receivers.get(i));
      night.deploy(PAIRED, receivers.get(i));
    }
    night.command("point " + POINTING + " " + StoredNight.cluster(PAIRED));
    night.observe(PAIRED, "--obs-id 31");
    warmUp(PAIRED, source);
    source.runHeardOnlyBy(0, 200);
    source.runHeardOnlyBy(1, 200);
    source.run(1000);
    source.run(600, allButLast(source));
    stream.askToStop();
    source.run(500);
    stream.awaitSuccess();
    source.runHeardOnlyBy(1, 200);
    source.runHeardOnlyBy(0, 200);
    awaitPublished(PAIRED, source);
    for (String receiver : receivers) {
      night.call(
          "DELETE", "connect", "/connectors/" + JSON.readTree(receiver).get("name").asText(), "");
    }
  }

  private void warmUp(String prefix, ShowerSource source) throws Exception {
    source.run(500);
    Program.await("a verdict", () -> !night.tail(prefix, "verdicts").isEmpty());
    source.run(1000);
  }

  /** No slice is decided while a board has stamped nothing after it, until the lateness is up. */
  private static List<BunchSender> allButLast(ShowerSource source) {
    return source.boards.subList(0, source.boards.size() - 1);
  }

  private void awaitPublished(String prefix, ShowerSource source) throws Exception {
    Program.await(
        "every trigger", () -> night.tail(prefix, "triggers").size() == source.sent.size());
  }

  private String connectorJson(String prefix, String array, String options) throws IOException {
    return night.withoutPorts(
        night.command(
            "connector-config --registry-url http://127.0.0.1:{registry} --topic-prefix %s --name %s%s"
                .formatted(prefix, array, options),
            "--array",
            night.arrayFile(array)));
  }

  private ShowerSource boards(String prefix) throws IOException {
    writeArrayFile(prefix);
    List<Long> correctionsNanos = new ArrayList<>();
    for (int[] t : TELESCOPES) {
      double metresAhead = -t[1] * Math.cos(Math.PI / 3) + t[2] * Math.sin(Math.PI / 3);
      correctionsNanos.add(Math.round(metresAhead / LIGHT_METRES_PER_NANO) - t[3]);
    }
    return new ShowerSource(night.boardPorts(prefix), correctionsNanos);
  }

  private void writeArrayFile(String name) throws IOException {
    List<String> rows = new ArrayList<>(List.of(HEADER));
    for (int[] t : TELESCOPES) {
      rows.add(ROW.formatted(rows.size(), name, t[0], t[1], t[2], t[3]));
    }
    Files.write(night.folder.resolve(name + "-array.csv"), rows);
  }

  /** Adds what only a user puts in the registry, and notes its answers about all that it holds. */
  private void recordRegistry() throws Exception {
    night.call("PUT", "registry", "/config/notes-value", "{\"compatibility\":\"NONE\"}");
    for (String type : List.of("\"string\"", "\"long\"", "\"bytes\"")) {
      String body = JSON.writeValueAsString(Map.of("schema", type));
      night.call("POST", "registry", "/subjects/notes-value/versions", body);
    }
    night.call("DELETE", "registry", "/subjects/notes-value/versions/2", "");

    List<String> paths =
        new ArrayList<>(List.of("/config/notes-value", "/subjects/notes-value/versions"));
    for (JsonNode subject : registry("/subjects")) {
      String versions = "/subjects/" + subject.asText() + "/versions";
      registry(versions).forEach(version -> paths.add(versions + "/" + version));
    }
    ObjectNode answers = JSON.createObjectNode();
    for (String path : paths) {
      answers.set(path, registry(path));
    }
    JSON.writeValue(night.folder.resolve("registry.json").toFile(), answers);
  }

  private JsonNode registry(String path) throws Exception {
    return JSON.readTree(night.get("registry", path).body());
  }

  /** The broker would otherwise delete the records as soon as it opens them, three days on. */
  private void keepTopicsForEver() throws Exception {
    var forEver =
        List.of(new AlterConfigOp(new ConfigEntry("retention.ms", "-1"), AlterConfigOp.OpType.SET));
    try (Admin admin =
        Admin.create(Map.of("bootstrap.servers", "127.0.0.1:" + night.port("kafka")))) {
      Map<ConfigResource, Collection<AlterConfigOp>> changes = new HashMap<>();
      for (String topic : admin.listTopics().names().get()) {
        if (List.of(SERVED, DEPLOYED, PAIRED).contains(topic.split("\\.")[0])) {
          changes.put(new ConfigResource(ConfigResource.Type.TOPIC, topic), forEver);
        }
      }
      admin.incrementalAlterConfigs(changes).all().get();
    }
  }
}
