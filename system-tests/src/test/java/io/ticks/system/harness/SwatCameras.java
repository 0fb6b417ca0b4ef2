package io.ticks.system.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ticks.array.Telescope;
import io.ticks.cli.Ticks;
import io.ticks.client.RecordKind;
import io.ticks.client.TopicReader;
import io.ticks.dashboard.Dashboard;
import io.ticks.gateway.SwatGateway;
import io.ticks.gateway.SwatSettings;
import io.ticks.metrics.Health;
import io.ticks.metrics.MetricsServer;
import io.ticks.protocol.LeapSeconds;
import io.ticks.schemas.CameraStatus;
import io.ticks.stack.PartProcess;
import io.ticks.stack.Ports;
import io.ticks.swat.CameraClient;
import io.ticks.swat.CameraServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** Cameras on real sockets, and their gateway. Every other one sends its own triggers. */
public final class SwatCameras implements AutoCloseable {
  private final Site site;
  private final InetSocketAddress address = new InetSocketAddress(Ports.loopback(), Ports.free());
  private final Map<Integer, CameraServer> cameras = new TreeMap<>();
  private final Map<CameraServer, Socket> sockets = new HashMap<>();
  private PartProcess process;
  private SwatGateway gateway;

  public SwatCameras(Site site) {
    this.site = site;
  }

  /** Gives the eight cameras of {@link SwatRun} their events. */
  public void takeRealTriggers() throws IOException {
    for (String row : SwatRun.rows("triggers.csv")) {
      String[] cells = row.split(",");
      long stampNanos = Long.parseLong(cells[1]) * 1_000_000_000 + Long.parseLong(cells[2]);
      camera(Integer.parseInt(cells[0])).trigger(Long.parseLong(cells[3]), stampNanos, false);
    }
  }

  public CameraServer camera(int telescopeId) {
    CameraServer camera =
        cameras.computeIfAbsent(telescopeId, id -> new CameraServer(id, id % 2 == 0));
    camera.client.sendsBacklog = true;
    return camera;
  }

  /** The cameras connect and send what they have, and read no request yet. */
  public void connectToNewGateway(boolean inItsOwnProcess) throws Exception {
    if (inItsOwnProcess) {
      startProcess();
    } else {
      startHere();
    }
    for (int telescopeId : cameras.keySet()) {
      assertThat(connect(telescopeId, 0).subarray()).isOne();
    }
  }

  /** A camera closes any connection that it has, and makes one for this observation. */
  public CameraClient.Accept connect(int telescopeId, long obsId) throws IOException {
    CameraServer camera = camera(telescopeId);
    camera.client.obsId = obsId;
    if (sockets.containsKey(camera)) {
      sockets.get(camera).close();
    }
    Socket socket = new Socket(address.getAddress(), address.getPort());
    sockets.put(camera, socket);
    socket.setSoTimeout((int) Eventually.PATIENCE.toMillis());
    socket.getOutputStream().write(camera.client.connect());
    camera.client.receive(socket.getInputStream().readNBytes(56));
    socket.getOutputStream().write(camera.client.flush());
    return camera.client.accept;
  }

  private void startProcess() throws Exception {
    List<String> args =
        site.command(
            "swat", "--array", site.arrayFile().toString(), "--port", "" + address.getPort());
    process =
        site.own(
            PartProcess.start(
                Checkout.log(site.name() + "-swat"),
                Site.SHORT_LIVED_JVM,
                Ticks.class.getName(),
                args));
    process.awaitOutput("ready for cameras");
  }

  /** Starts a gateway in this JVM. */
  public void startHere() throws Exception {
    Map<Integer, Integer> channels =
        site.array().telescopes().stream().collect(Collectors.toMap(Telescope::id, Telescope::id));
    // However slow the machine is, no verdict comes too late.
    Duration wait = Eventually.PATIENCE;
    gateway =
        new SwatGateway(
            site.cluster(),
            new SwatSettings(
                address,
                site.array(),
                channels,
                wait.multipliedBy(2),
                wait,
                0,
                false,
                LeapSeconds.system()),
            line -> {});
    assertThat(gateway.health().state()).isEqualTo(Health.State.WAITING);
    CompletableFuture<InetSocketAddress> ready = new CompletableFuture<>();
    FutureTask<Boolean> running =
        new FutureTask<>(
            () -> {
              gateway.run(ready::complete);
              return true;
            });
    new Thread(running, "swat").start();
    site.own(
        () -> {
          gateway.stop();
          running.get();
        });
    ready.get(wait.toSeconds(), TimeUnit.SECONDS);
    assertThat(gateway.health()).isEqualTo(Health.READY);
  }

  public void killGateway() {
    process.kill();
  }

  /** The run is too short for proof, so all is kept, and only SWAT's events share an id. */
  public void areAskedForSwatsEvents() throws IOException {
    awaitAnswers();
    Map<Long, List<Integer>> telescopes = new HashMap<>();
    Map<Long, Long> firstNanos = new HashMap<>();
    cameras.forEach(
        (id, camera) -> {
          for (CameraServer.Event event : camera.events) {
            assertThat(event.fate).isEqualTo(CameraServer.Fate.KEPT);
            telescopes.computeIfAbsent(event.eventId, unused -> new ArrayList<>()).add(id);
            firstNanos.merge(event.eventId, event.record.stampNanos(), Math::min);
          }
        });
    telescopes.values().removeIf(ids -> ids.size() == 1);
    Event.assertSame(
        SwatRun.events(),
        telescopes.entrySet().stream()
            .map(asked -> new Event(1, firstNanos.get(asked.getKey()), asked.getValue()))
            .toList());
  }

  /** Waits until the cameras hold no event. */
  public void awaitAnswers() {
    Eventually.await("a request for each trigger").until(this::readAll);
  }

  private boolean readAll() throws IOException {
    for (CameraServer camera : cameras.values()) {
      InputStream in = sockets.get(camera).getInputStream();
      camera.client.receive(in.readNBytes(in.available()));
      camera.read();
    }
    return cameras.values().stream().allMatch(c -> c.counters(CameraServer.Fate.HELD).isEmpty());
  }

  /**
   * The dashboard and the metrics show who is connected. The gateway must be in this JVM. It has
   * paused negative requests, since the run's boards were already counting when they were first
   * heard.
   */
  public void areShown() throws IOException {
    sockets.get(cameras.get(27)).close();
    InetSocketAddress anyPort = new InetSocketAddress(Ports.loopback(), 0);
    try (Dashboard dashboard = Dashboard.start(site.cluster(), site.array(), anyPort);
        MetricsServer metrics = MetricsServer.start(anyPort)) {
      Eventually.await("the cameras on the page")
          .untilAsserted(
              () -> {
                JsonNode rows = new ObjectMapper().readTree(get(dashboard.uri() + "api/cameras"));
                assertThat(rows.findValuesAsText("label"))
                    .hasSize(8)
                    .endsWith("no negative requests for now", "disconnected");
              });
      assertThat(get(metrics.url()))
          .contains("ticks_camera_connected{telescope=\"26\"} 1.0")
          .contains("ticks_camera_connected{telescope=\"27\"} 0.0")
          .contains("ticks_camera_missing{telescope=\"26\"} 0.0")
          .contains("ticks_camera_missing{telescope=\"27\"} 1.0")
          .contains("ticks_camera_must_reconnect{telescope=\"26\"} 0.0")
          .contains("ticks_camera_lag_ms{telescope=\"26\"} 0.0");
    }
  }

  /** The gateway in this JVM is stopped, and its last word on each camera says so. */
  public void areReportedWhenTheGatewayStops() throws InterruptedException {
    gateway.stop();
    Set<Integer> reported = new HashSet<>();
    var types = RecordKind.types(site.cluster().topics(), RecordKind.CAMERAS);
    try (TopicReader reader = TopicReader.open(site.cluster(), types, true, line -> {})) {
      Eventually.await("the last statuses")
          .until(
              () -> {
                reader.poll(Duration.ofMillis(100)).stream()
                    .map(CameraStatus.class::cast)
                    .filter(status -> status.getGatewayStopped() && !status.getConnected())
                    .forEach(status -> reported.add(status.getTelescopeId()));
                return reported.equals(cameras.keySet());
              });
    }
  }

  private static String get(String url) throws IOException {
    try (InputStream in = URI.create(url).toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  @Override
  public void close() throws IOException {
    for (Socket socket : sockets.values()) {
      socket.close();
    }
  }
}
