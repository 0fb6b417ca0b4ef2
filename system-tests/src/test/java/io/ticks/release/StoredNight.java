package io.ticks.release;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ticks.cli.Ticks;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A user's folder with {@code ticks serve} running on it. Three arrays share its broker and worker,
 * one for each way to deploy; see {@link #SERVED}, {@link #DEPLOYED} and {@link #PAIRED}.
 */
final class StoredNight implements AutoCloseable {
  /** The topic prefix of the array that {@code serve} runs, in batches, with local state. */
  static final String SERVED = "ticks";

  /** That of the array with a posted connector and {@code stream}, which has no local state. */
  static final String DEPLOYED = "deployed";

  /** That of the array with two receivers, one in each record form. Release 0.1.0 has none. */
  static final String PAIRED = "paired";

  /** Stands for a prefix in the names of the second receiver's ports and files. */
  static final String MIRROR = "mirror";

  static final List<String> FEEDS =
      List.of(
          "triggers",
          "coincidences",
          "status",
          "incidents",
          "rejected",
          "verdicts",
          "progress",
          "pointing",
          "summaries",
          "observations",
          "cameras");

  /** The folder of the observation that the release exported. Release 0.1.0 has none. */
  static final String EXPORT = "obs-21";

  static final long WINDOW_NANOS = 1000;
  static final ObjectMapper JSON = new ObjectMapper();

  private static final String RULE = " --window " + WINDOW_NANOS + "ns --max-lateness 2s";
  private static final int TELESCOPES = 4;

  /** Stored files have {@code {NAME}} for each port, because every run needs free ones. */
  private static final Pattern PORT = Pattern.compile("\\{([a-z]+[0-9]*)}");

  final Path folder;

  private final Installation ticks;
  private final Map<String, Integer> ports = new HashMap<>();
  private final List<Program> programs = new CopyOnWriteArrayList<>();
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  StoredNight(Installation ticks, Path folder) {
    this.ticks = ticks;
    this.folder = folder;
  }

  static StoredNight unpack(Installation ticks, Path archive, Path folder) throws Exception {
    Program.run(ticks.logs(), "tar", "xzf", archive, "-C", Files.createDirectories(folder));
    return new StoredNight(ticks, folder);
  }

  Program serve() throws Exception {
    String jmx =
        withPorts(
            "-Djava.rmi.server.hostname=127.0.0.1 -D%1$s.host=127.0.0.1 -D%1$s.port={jmx} -D%1$s.authenticate=false -D%1$s.ssl=false"
                .formatted("com.sun.management.jmxremote"));
    return start(
        jmx,
        "serve --batches --kafka-port {kafka} --registry-port {registry} --connect-port {connect}"
            + " --dashboard-port {dashboard} --metrics-port {metrics}"
            + RULE,
        "--array",
        arrayFile(SERVED),
        "--data-dir",
        folder.resolve("data"),
        "--log-file",
        Files.createTempFile(ticks.logs(), "release-serve-", ".log"));
  }

  Program stream(String prefix) throws Exception {
    String options = prefix.equals(DEPLOYED) ? "--slice-partitions 2 " : "--batches ";
    return start("", "stream " + options + cluster(prefix) + RULE, "--array", arrayFile(prefix));
  }

  /** Runs {@code stream} in this JVM, for a test that expects it to refuse. */
  void streamHere(String prefix) throws IOException {
    command("stream " + cluster(prefix), "--array", arrayFile(DEPLOYED));
  }

  String convert(String prefix) {
    return command("convert " + cluster(prefix));
  }

  Program gateway(String prefix) throws Exception {
    return start("", "swat --port {swat} " + cluster(prefix), "--array", arrayFile(prefix));
  }

  /** Returns once the observation has begun. Its rule is the app's, so one truth holds for both. */
  void observe(String prefix, String options) throws IOException {
    command(
        "observe start " + options + " " + cluster(prefix) + RULE, "--array", arrayFile(prefix));
  }

  private Program start(String javaOptions, String line, Object... paths) throws Exception {
    Program program = ticks.start(javaOptions, words(line, paths));
    programs.add(program);
    program.awaitReady();
    return program;
  }

  void export(Path folder) {
    command("export --obs-id 21 " + cluster(DEPLOYED), "--out", folder);
  }

  void requireRunning() throws IOException {
    for (Program program : programs) {
      program.requireRunning();
    }
  }

  /** Gives the worker this output of {@code connector-config}, and waits until it listens. */
  void deploy(String prefix, String connectorJson) throws Exception {
    JsonNode connector = JSON.readTree(withPorts(connectorJson));
    String path = "/connectors/" + connector.get("name").asText();
    call("PUT", "connect", path + "/config", connector.get("config").toString());
    String receiver = connector.get("config").path("receiver").asText();
    long sinceMillis = System.currentTimeMillis();
    Program.await(
        "the connector to listen",
        () ->
            tail(prefix, "status").stream()
                    .filter(status -> status.get("receiver").asText().equals(receiver))
                    .filter(status -> status.get("host_time_ms").asLong() > sinceMillis)
                    .map(status -> status.get("telescope_id"))
                    .distinct()
                    .count()
                == TELESCOPES);
  }

  Path arrayFile(String prefix) throws IOException {
    String stored = Files.readString(folder.resolve(prefix + "-array.csv"));
    return Files.writeString(
        Files.createTempFile(ticks.logs(), "array", ".csv"), withPorts(stored));
  }

  Path sentFile(String prefix) {
    return folder.resolve(prefix + "-sent.csv");
  }

  /** For each board, the port of each of its receivers. */
  List<List<Integer>> boardPorts(String prefix) {
    List<String> receivers = prefix.equals(PAIRED) ? List.of(PAIRED, MIRROR) : List.of(prefix);
    return IntStream.rangeClosed(1, TELESCOPES)
        .mapToObj(id -> receivers.stream().map(name -> port(name + id)).toList())
        .toList();
  }

  /** The stored output of {@code connector-config}, for each of an array's receivers. */
  List<Path> connectorFiles(String prefix) {
    return prefix.equals(PAIRED)
        ? List.of(folder.resolve("receiver-a.json"), folder.resolve("receiver-b.json"))
        : List.of(folder.resolve("connector.json"));
  }

  /** What the release's {@code tail} printed of a topic. */
  Path printedFile(String prefix, String feed) {
    return folder.resolve(
        (prefix.equals(DEPLOYED) ? "" : prefix + "-") + "tail-" + feed + ".jsonl");
  }

  List<JsonNode> printedByTheRelease(String prefix, String feed) throws IOException {
    return JSON.readerFor(JsonNode.class)
        .<JsonNode>readValues(printedFile(prefix, feed).toFile())
        .readAll();
  }

  /** The boards of the recording, ready to go on. */
  ShowerSource resumeBoards(String prefix) throws IOException {
    return ShowerSource.after(SentLog.read(sentFile(prefix)), boardPorts(prefix));
  }

  static String cluster(String prefix) {
    return "--bootstrap-server 127.0.0.1:{kafka} --registry-url http://127.0.0.1:{registry} --topic-prefix "
        + prefix;
  }

  /** All that a topic holds. It must fall quiet for a moment. */
  List<JsonNode> tail(String prefix, String feed) throws IOException {
    String lines = tail(prefix, feed, "jsonl");
    return JSON.readerFor(JsonNode.class).<JsonNode>readValues(lines).readAll();
  }

  String tail(String prefix, String feed, String format) {
    return command(
        "tail %s --from-beginning --idle-exit 1ms --format %s %s"
            .formatted(feed, format, cluster(prefix)));
  }

  /** Runs a command in this JVM, and gives its standard output. */
  String command(String line, Object... paths) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] args = words(line, paths).toArray(String[]::new);
    if (Ticks.run(new PrintWriter(out), new PrintWriter(err), args) != 0) {
      throw new IllegalStateException("ticks " + line + " failed: " + err);
    }
    return out.toString();
  }

  HttpResponse<String> get(String service, String path) throws Exception {
    return http.send(request(service, path).build(), HttpResponse.BodyHandlers.ofString());
  }

  void call(String method, String service, String path, String json) throws Exception {
    HttpRequest request =
        request(service, path)
            .header("Content-Type", "application/json")
            .method(method, HttpRequest.BodyPublishers.ofString(json))
            .build();
    HttpResponse<String> answer = http.send(request, HttpResponse.BodyHandlers.ofString());
    if (answer.statusCode() >= 300) {
      throw new IllegalStateException(method + " " + path + " failed: " + answer.body());
    }
  }

  private HttpRequest.Builder request(String service, String path) {
    return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port(service) + path));
  }

  private List<String> words(String line, Object... paths) {
    List<String> words = new ArrayList<>(List.of(withPorts(line).split(" ")));
    List.of(paths).forEach(path -> words.add(path.toString()));
    return words;
  }

  private String withPorts(String text) {
    return PORT.matcher(text).replaceAll(name -> Integer.toString(port(name.group(1))));
  }

  /** The text with this run's ports replaced by their names. */
  synchronized String withoutPorts(String text) {
    String neutral = text;
    for (Map.Entry<String, Integer> port : ports.entrySet()) {
      neutral = neutral.replaceAll(":" + port.getValue() + "\\b", ":{" + port.getKey() + "}");
    }
    return neutral;
  }

  synchronized int port(String name) {
    while (!ports.containsKey(name)) {
      // Below the range from which kernels give out source ports.
      int port = ThreadLocalRandom.current().nextInt(12_000, 20_000);
      if (!ports.containsValue(port) && isFree(port)) {
        ports.put(name, port);
      }
    }
    return ports.get(name);
  }

  private static boolean isFree(int port) {
    try {
      InetAddress loopback = InetAddress.getByName("127.0.0.1");
      new ServerSocket(port, 1, loopback).close();
      new DatagramSocket(port, loopback).close();
      return true;
    } catch (IOException taken) {
      return false;
    }
  }

  @Override
  public void close() {
    programs.forEach(Program::close);
  }
}
