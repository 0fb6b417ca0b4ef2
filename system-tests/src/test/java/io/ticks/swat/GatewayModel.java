package io.ticks.swat;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.ObservationTimes;
import io.ticks.gateway.swat.CameraLimits;
import io.ticks.gateway.swat.CameraSchedule;
import io.ticks.gateway.swat.Cameras;
import io.ticks.protocol.LeapSeconds;
import io.ticks.schemas.CameraStatus;
import io.ticks.schemas.Progress;
import io.ticks.schemas.TriggerBatch;
import io.ticks.schemas.Verdict;
import io.ticks.schemas.internal.binary.AvroBinary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.specific.SpecificRecord;

/** The gateway's real logic and test cameras, with lists for topics and a counter for a clock. */
public final class GatewayModel {
  public static final int STEP_MILLIS = 10;

  private static final int CLIENT_NAP_MILLIS = 50;
  private static final LeapSeconds LEAP_SECONDS = LeapSeconds.system();
  private static final Map<Schema, DatumWriter<SpecificRecord>> WRITERS = new ConcurrentHashMap<>();

  public record Encoded(Class<?> type, byte[] avro) {}

  private record Published(long millis, Class<?> type, byte[] avro) {}

  public final List<String> log = new ArrayList<>();
  public final Map<Integer, Integer> channels = new LinkedHashMap<>();
  public long nowMillis;

  private final TelescopeArray array;
  private final CameraLimits limits;
  private final SplittableRandom random;
  private final List<Published> topics = new ArrayList<>();
  private final List<CameraStatus> statuses = new ArrayList<>();
  private final Map<CameraServer, CameraLink> links = new LinkedHashMap<>();
  private final Map<CameraServer, Long> awayUntil = new HashMap<>();
  private ObservationTimes observations = new ObservationTimes();
  private CameraSchedule schedule;
  private Cameras gateway;
  private long pausedUntilMillis;
  private int unread;
  private boolean caughtUp;

  public GatewayModel(TelescopeArray array, CameraLimits limits, long nowMillis, long seed) {
    this.array = array;
    this.limits = limits;
    this.nowMillis = nowMillis - nowMillis % CLIENT_NAP_MILLIS;
    random = new SplittableRandom(seed);
    array.telescopes().stream().map(Telescope::id).forEach(id -> channels.put(id, id));
  }

  public void start() {
    launch();
    catchUp();
  }

  /** Starts a gateway, which has yet to read the topics. */
  public void launch() {
    schedule = new CameraSchedule(array, LEAP_SECONDS);
    schedule.update(observations);
    gateway = new Cameras(channels, schedule, limits, log::add);
    statuses.forEach(gateway::restore);
    caughtUp = false;
  }

  /** The gateway reads the recent past, with the verdicts before or after the log. */
  public void catchUp() {
    long fromMillis = gateway.neededSinceMillis(nowMillis);
    boolean verdictsFirst = random.nextBoolean();
    topics.stream()
        .filter(record -> record.millis >= fromMillis)
        .sorted(Comparator.comparing(record -> (record.type == Verdict.class) != verdictsFirst))
        .forEach(record -> read(record, record.millis));
    unread = topics.size();
    gateway.caughtUp(nowMillis);
    caughtUp = true;
    statuses.addAll(gateway.statuses(nowMillis));
  }

  public void kill() {
    gateway = null;
    pausedUntilMillis = 0;
    links.values().forEach(CameraLink::close);
  }

  /** Stops the gateway on purpose, and returns its last statuses. */
  public List<CameraStatus> stop() {
    gateway.close(true);
    List<CameraStatus> last = gateway.statuses(nowMillis);
    statuses.addAll(last);
    kill();
    return last;
  }

  /** The gateway's process stands still, and its connections stay open. */
  public void pause(long millis) {
    pausedUntilMillis = nowMillis + millis;
  }

  public boolean isRunning() {
    return gateway != null;
  }

  public void observe(ObservationTimes latest) {
    observations = latest;
    schedule.update(latest);
  }

  public static Encoded encode(SpecificRecord record) {
    var writer = WRITERS.computeIfAbsent(record.getSchema(), GenericDatumWriter::new);
    return new Encoded(record.getClass(), AvroBinary.write(writer, record));
  }

  public void publish(SpecificRecord record) {
    publish(encode(record));
  }

  public void publish(Encoded record) {
    topics.add(new Published(nowMillis, record.type, record.avro));
    readOn();
  }

  private void readOn() {
    while (gateway != null
        && caughtUp
        && nowMillis >= pausedUntilMillis
        && unread < topics.size()) {
      read(topics.get(unread++), nowMillis);
    }
  }

  private void read(Published record, long millis) {
    if (record.type != Verdict.class) {
      gateway.decoder().logged(record.millis);
    }
    if (record.type == Verdict.class) {
      gateway.decoder().verdict(record.avro, 0, millis);
    } else if (record.type == Progress.class) {
      gateway.decoder().progress(record.avro, 0);
    } else if (record.type == TriggerBatch.class) {
      gateway.decoder().batch(record.avro, 0, millis);
    } else {
      gateway.decoder().trigger(record.avro, 0, millis);
    }
  }

  /** Connects a camera, which from then on reconnects by itself. */
  public CameraLink connect(CameraServer camera) {
    CameraLink link = open();
    link.send(camera.client.connect());
    links.put(camera, link);
    return link;
  }

  /** A connection that has no camera behind it. */
  public CameraLink open() {
    CameraLink link = new CameraLink();
    gateway.add(link, "127.0.0.1", nowMillis);
    return link;
  }

  public CameraLink link(CameraServer camera) {
    return links.get(camera);
  }

  public void disconnect(CameraServer camera, long forMillis) {
    links.get(camera).close();
    awayUntil.put(camera, nowMillis + forMillis);
  }

  /** The camera closes its connection, and comes back for another observation. */
  public void moveOn(CameraServer camera, long obsId, long afterMillis) {
    links.get(camera).finished = true;
    links.get(camera).stalled = true;
    camera.client.obsId = obsId;
    awayUntil.put(camera, nowMillis + afterMillis);
  }

  public CameraStatus status(int telescopeId) {
    return gateway.statuses(nowMillis).stream()
        .filter(status -> status.getTelescopeId() == telescopeId)
        .findFirst()
        .orElseThrow();
  }

  public void run(long millis) {
    for (long end = nowMillis + millis; nowMillis < end; ) {
      nowMillis += STEP_MILLIS;
      if (gateway != null && nowMillis >= pausedUntilMillis) {
        gateway.serve(nowMillis);
        readOn();
        if (caughtUp && nowMillis % 1000 == 0) {
          statuses.addAll(gateway.statuses(nowMillis));
        }
      }
      List.copyOf(links.keySet()).forEach(this::step);
    }
  }

  private void step(CameraServer camera) {
    CameraLink link = links.get(camera);
    boolean wakes = nowMillis % CLIENT_NAP_MILLIS == 0;
    if (link.isOpen()) {
      if (link.hasBytes()) {
        camera.client.receive(link.deliver(random.nextInt(4) == 0 ? random.nextInt(500) : 1 << 20));
      }
      link.send(wakes && !link.finished ? camera.client.flush() : new byte[0]);
    } else if (wakes && gateway != null && nowMillis >= awayUntil.getOrDefault(camera, 0L)) {
      connect(camera);
    }
    if (wakes) {
      camera.read();
    }
  }
}
