package io.ticks.benchmarks.internal;

import static java.util.stream.Collectors.toMap;

import io.ticks.array.TelescopeArray;
import io.ticks.cli.Ticks;
import io.ticks.client.Cluster;
import io.ticks.client.ConnectorSettings;
import io.ticks.coincidence.CoincidenceApp;
import io.ticks.coincidence.model.AppSettings;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Topics;
import io.ticks.schemas.internal.RecordForm;
import io.ticks.stack.ConnectRest;
import io.ticks.stack.ConnectorDeployment;
import io.ticks.stack.DataDirectory;
import io.ticks.stack.LocalRegistry;
import io.ticks.stack.PartProcess;
import io.ticks.stack.Ports;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;

/** A broker and a Connect worker, each in a JVM of its own with a 512 MiB heap, and a registry. */
final class Lab implements AutoCloseable {
  static final int PARTITIONS = 3;

  final PartProcess worker;
  final ConnectRest rest;

  private final Options options;
  private final DataDirectory data = DataDirectory.of(null, "");
  private final LocalRegistry registry = LocalRegistry.start(0, null);
  private final PartProcess broker;
  private final Admin admin;
  private final Map<String, String> properties;

  Lab(Options options) throws IOException, InterruptedException {
    this.options = options;
    int kafkaPort = Ports.free();
    int connectPort = Ports.free();
    String servers = Ports.LOOPBACK + ":" + kafkaPort;
    properties = Map.of(Cluster.BOOTSTRAP_SERVERS, servers, Cluster.REGISTRY_URL, registry.url());
    broker =
        PartProcess.broker(
            options.newFile("broker", ".log"),
            List.of(),
            data.path().resolve("kafka"),
            kafkaPort,
            Map.of());
    worker =
        PartProcess.worker(
            options.newFile("worker", ".log"),
            options.jvmOptions(),
            servers,
            connectPort,
            Map.of());
    rest = worker.awaitWorker(connectPort);
    admin = Admin.create(Map.of(Cluster.BOOTSTRAP_SERVERS, servers));
  }

  /** Creates the topics under this prefix. */
  Cluster topics(String prefix, TelescopeArray array) {
    Cluster cluster = new Cluster(new Topics(prefix), properties);
    CoincidenceApp.createTopics(
        new AppSettings(
            array,
            Rule.DEFAULT,
            Policy.DEFAULT,
            cluster.topics(),
            RecordForm.SINGLE,
            PARTITIONS,
            1,
            properties));
    return cluster;
  }

  /** Creates the topics under this prefix, and deploys the connector on them. */
  Cluster deploy(String prefix, TelescopeArray array, boolean batches) throws InterruptedException {
    Cluster cluster = topics(prefix, array);
    new ConnectorDeployment(rest, cluster)
        .deploy(
            ConnectorSettings.of(
                array, cluster, batches ? RecordForm.BATCHES : RecordForm.SINGLE, Ports.LOOPBACK),
            array);
    return cluster;
  }

  /** Starts {@code ticks stream}, and does not wait for it. */
  PartProcess app(Cluster cluster, TelescopeArray array, boolean batches) throws IOException {
    List<String> args =
        new ArrayList<>(
            List.of(
                "stream",
                "--array",
                Load.arrayFile(array, options).toString(),
                "--bootstrap-server",
                cluster.bootstrapServers(),
                "--registry-url",
                cluster.registryUrl(),
                "--topic-prefix",
                cluster.topics().prefix(),
                "--state-dir",
                data.path().resolve(cluster.topics().prefix()).toString()));
    if (batches) {
      args.add("--batches");
    }
    return PartProcess.start(
        options.newFile("app", ".log"), options.jvmOptions(), Ticks.class.getName(), args);
  }

  String stateDirectory(String name) {
    return data.path().resolve(name).toString();
  }

  /** How many records a topic that has no transactions has been given. */
  long records(String topic) throws ExecutionException, InterruptedException {
    Map<TopicPartition, OffsetSpec> ends =
        IntStream.range(0, PARTITIONS)
            .boxed()
            .collect(toMap(p -> new TopicPartition(topic, p), p -> OffsetSpec.latest()));
    return admin.listOffsets(ends).all().get().values().stream()
        .mapToLong(end -> end.offset())
        .sum();
  }

  @Override
  public void close() throws IOException {
    admin.close();
    worker.close();
    broker.close();
    registry.close();
    data.close();
  }
}
