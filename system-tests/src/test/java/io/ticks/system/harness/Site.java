package io.ticks.system.harness;

import io.ticks.array.ArrayTable;
import io.ticks.array.Telescope;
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
import io.ticks.simulator.model.DatagramSink;
import io.ticks.simulator.model.Scenario;
import io.ticks.stack.ConnectRest;
import io.ticks.stack.ConnectorDeployment;
import io.ticks.stack.DataDirectory;
import io.ticks.stack.PartProcess;
import io.ticks.stack.Ports;
import io.ticks.stack.Teardown;
import java.io.IOException;
import java.net.Inet4Address;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;

/**
 * One test's array and topics on some cluster, with whatever the test starts for them. Set it up,
 * then {@link #start} it, or start its parts one by one. Closing it stops them all.
 */
public final class Site implements AutoCloseable {
  /** JVMs that live for seconds are quicker without the optimising compiler; full runs need it. */
  static final String QUICK_COMPILER =
      "-XX:TieredStopAtLevel=" + (Boolean.getBoolean("ticks.full") ? 4 : 1);

  /** For a part in a JVM of its own, whose classes this one and the distribution's verify. */
  public static final List<String> SHORT_LIVED_JVM =
      List.of(QUICK_COMPILER, "-XX:+UnlockDiagnosticVMOptions", "-XX:-BytecodeVerificationRemote");

  private static final AtomicInteger COUNT = new AtomicInteger();

  private final Teardown parts = new Teardown();
  private final Path directory = parts.add(DataDirectory.temporary()).path();
  private final TelescopeArray array;
  private final Cluster cluster;
  private final Map<String, String> connectorExtras = new HashMap<>();
  private final Map<String, String> appExtras = new HashMap<>();
  private RecordForm form = RecordForm.BATCHES;
  private int partitions = 3;
  private int slicePartitions = 1;
  private long windowNanos = Rule.DEFAULT.windowNanos();

  /** A site on the cluster that these client properties reach, under a new topic prefix. */
  public Site(TelescopeArray array, Map<String, String> properties) throws IOException {
    this.array = array;
    this.cluster = new Cluster(new Topics("site" + COUNT.incrementAndGet()), properties);
  }

  /** A site with this many boards on the shared platform. */
  public static Site of(int boards) throws IOException {
    return new Site(boards(boards), Platform.shared().properties());
  }

  /** Telescopes 1, 2, ..., in a row 200 m apart, each with a free port on 127.0.0.1. */
  public static TelescopeArray boards(int count) throws IOException {
    Inet4Address loopback = Ports.loopback();
    List<Telescope> telescopes = new ArrayList<>();
    for (int id = 1; id <= count; id++) {
      telescopes.add(Telescope.of(id, loopback, Ports.free()).withPosition(200.0 * id, 0, 0));
    }
    return new TelescopeArray(telescopes);
  }

  /** On by default. */
  public Site batches(boolean value) {
    return form(value ? RecordForm.BATCHES : RecordForm.SINGLE);
  }

  public Site form(RecordForm value) {
    form = value;
    return this;
  }

  public Site partitions(int ofTopics, int ofSlices) {
    partitions = ofTopics;
    slicePartitions = ofSlices;
    return this;
  }

  public Site windowNanos(long value) {
    windowNanos = value;
    return this;
  }

  public Site connectorSetting(String key, String value) {
    connectorExtras.put(key, value);
    return this;
  }

  public Site appSetting(String key, String value) {
    appExtras.put(key, value);
    return this;
  }

  public TelescopeArray array() {
    return array;
  }

  public Cluster cluster() {
    return cluster;
  }

  /** The topic prefix, which is also the connector's name. */
  public String name() {
    return cluster.topics().prefix();
  }

  /** Closes {@code part} with the site, before all that was started earlier. */
  public <T extends AutoCloseable> T own(T part) {
    return parts.add(part);
  }

  /** Starts the app in this JVM and the connector on the shared worker. */
  public Recorder start() throws Exception {
    return start(Platform.shared().worker());
  }

  /** Starts the app in this JVM and the connector on {@code worker}, and waits for both. */
  public Recorder start(ConnectRest worker) throws Exception {
    createTopics();
    CoincidenceApp app = startApp();
    deploy(worker);
    app.awaitRunning(Eventually.PATIENCE);
    return record();
  }

  public void createTopics() throws Exception {
    CoincidenceApp.createTopics(appSettings());
  }

  /** Starts an instance of the app in this JVM, and does not wait for it. */
  public CoincidenceApp startApp() throws Exception {
    return own(CoincidenceApp.start(appSettings()));
  }

  /** Starts {@code ticks stream} in a JVM of its own, and does not wait for it. */
  public PartProcess startAppProcess() throws IOException {
    List<String> args =
        command("stream", "--array", arrayFile().toString(), "--window", windowNanos + "ns");
    args.addAll(
        List.of("--partitions", "" + partitions, "--slice-partitions", "" + slicePartitions));
    if (form != RecordForm.SINGLE) {
      args.add(form == RecordForm.COMPACT ? "--compact" : "--batches");
    }
    return own(
        PartProcess.start(
            Checkout.log(name() + "-app"), SHORT_LIVED_JVM, Ticks.class.getName(), args));
  }

  /** Starts a worker in a JVM of its own, with topics of its own, and does not wait for it. */
  public PartProcess startWorkerProcess(int port, Map<String, String> extra) throws IOException {
    Map<String, String> settings = new HashMap<>(extra);
    for (String store : List.of("config", "offset", "status")) {
      settings.putIfAbsent(store + ".storage.topic", name() + "-connect-" + store);
    }
    Path log = Checkout.log(name() + "-worker");
    return own(
        PartProcess.worker(log, SHORT_LIVED_JVM, cluster.bootstrapServers(), port, settings));
  }

  /** Deploys the connector and waits until it listens. */
  public void deploy(ConnectRest worker) throws InterruptedException, IOException {
    removeLater(worker);
    new ConnectorDeployment(worker, cluster).deploy(connectorSettings(), array);
  }

  /** Gives the worker the connector's present configuration, and does not wait. */
  public void submit(ConnectRest worker) throws InterruptedException, IOException {
    removeLater(worker);
    worker.put(name(), connectorSettings());
  }

  public Map<String, String> connectorSettings() {
    Map<String, String> settings = ConnectorSettings.of(array, cluster, form, Ports.LOOPBACK);
    settings.putAll(connectorExtras);
    return settings;
  }

  public Recorder record() {
    return own(new Recorder(cluster, form == RecordForm.COMPACT));
  }

  /** Starts boards that trigger at this rate each, until they are told to finish. */
  public Traffic send(double rateHz) throws IOException {
    return send(new Scenario(array).rateHz(rateHz), UnaryOperator.identity());
  }

  public Traffic send(Scenario scenario, UnaryOperator<DatagramSink> network) throws IOException {
    return own(new Traffic(scenario, windowNanos, network));
  }

  public Path arrayFile() throws IOException {
    return Files.writeString(
        Files.createTempFile(directory, "array", ".csv"), ArrayTable.formatAll(array));
  }

  /** The arguments of a {@code ticks} command, followed by those that lead it to this site. */
  public List<String> command(String... words) throws IOException {
    List<String> lines = new ArrayList<>();
    properties().forEach((key, value) -> lines.add(key + "=" + value.replace("\\", "\\\\")));
    Path config = Files.write(Files.createTempFile(directory, "client", ".properties"), lines);
    List<String> args = new ArrayList<>(List.of(words));
    args.addAll(List.of("--command-config", config.toString(), "--topic-prefix", name()));
    return args;
  }

  private Map<String, String> properties() {
    Map<String, String> properties = new HashMap<>(cluster.properties());
    properties.putAll(appExtras);
    return properties;
  }

  private AppSettings appSettings() throws IOException {
    Map<String, String> properties = properties();
    properties.put("state.dir", Files.createTempDirectory(directory, "state").toString());
    Rule rule = new Rule(windowNanos, 2, Map.of(), Set.of(), null);
    return new AppSettings(
        array,
        rule,
        Policy.DEFAULT,
        cluster.topics(),
        form,
        partitions,
        slicePartitions,
        properties);
  }

  private void removeLater(ConnectRest worker) {
    own(
        () -> {
          try {
            worker.send("DELETE", "/connectors/" + name(), null);
          } catch (IOException workerHasGone) {
            // And the connector with it.
          }
        });
  }

  @Override
  public void close() {
    parts.close();
  }
}
