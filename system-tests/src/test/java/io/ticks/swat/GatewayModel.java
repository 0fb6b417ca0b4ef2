package io.ticks.swat;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.client.LoggedSegment;
import io.ticks.engine.model.ObservationTimes;
import io.ticks.gateway.swat.CameraLimits;
import io.ticks.gateway.swat.CameraSchedule;
import io.ticks.gateway.swat.Cameras;
import io.ticks.protocol.LeapSeconds;
import io.ticks.schemas.CameraStatus;
import io.ticks.schemas.KeptTrigger;
import io.ticks.schemas.Verdict;
import io.ticks.schemas.internal.codec.CameraVerdict;
import io.ticks.schemas.internal.codec.KeepReason;
import io.ticks.schemas.internal.codec.KeptTriggers;
import io.ticks.schemas.internal.codec.LogEntry;
import io.ticks.schemas.internal.codec.LogSegment;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;

/** The gateway's real logic and test cameras, with lists for topics and a counter for a clock. */
public final class GatewayModel {
  public static final int STEP_MILLIS = 10;

  private static final int CLIENT_NAP_MILLIS = 50;
  private static final LeapSeconds LEAP_SECONDS = LeapSeconds.system();

  private record Published(long millis, Object value) {}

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
        .sorted(
            Comparator.comparing(
                record -> (record.value instanceof CameraVerdict) != verdictsFirst))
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

  public void publish(LogEntry entry) {
    topics.add(new Published(nowMillis, entry));
    readOn();
  }

  public void publish(Verdict verdict) {
    KeptTriggers kept = new KeptTriggers(verdict.getKeep().size());
    for (KeptTrigger each : verdict.getKeep()) {
      kept.add(
          each.getReadoutCounter(),
          KeepReason.valueOf(each.getReason().toString().toUpperCase(Locale.ROOT)),
          each.getEventId());
    }
    topics.add(
        new Published(
            nowMillis,
            new CameraVerdict(
                verdict.getTelescopeId(),
                LogSegment.nanos(verdict.getStartTaiSeconds(), verdict.getStartNanoseconds()),
                LogSegment.nanos(verdict.getEndTaiSeconds(), verdict.getEndNanoseconds()),
                verdict.getKeepAll() ? "in doubt" : "",
                verdict.getFirstReadoutCounter(),
                verdict.getReadoutCount(),
                verdict.getObsId(),
                verdict.getIdShiftNs(),
                1,
                kept)));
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
    if (record.value instanceof CameraVerdict verdict) {
      gateway.histories().add(verdict, millis);
    } else {
      LogEntry entry = (LogEntry) record.value;
      for (LogSegment segment : entry.segments()) {
        gateway.histories().add(new LoggedSegment(entry, segment, 0, record.millis), millis);
      }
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
