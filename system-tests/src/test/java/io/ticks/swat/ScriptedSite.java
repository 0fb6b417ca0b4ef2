package io.ticks.swat;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.ObservationTimes;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.engine.model.ScheduledObservation;
import io.ticks.gateway.swat.CameraLimits;
import io.ticks.schemas.KeptTrigger;
import io.ticks.schemas.Verdict;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A gateway whose triggers and verdicts a test writes. Trigger n is stamped n µs after a start. */
final class ScriptedSite {
  static final long START_NANOS = 1_750_000_000_000_000_000L;
  static final long MEMORY_MILLIS = 30_000;
  static final long WAIT_MILLIS = 10_000;

  private static final TelescopeArray ARRAY =
      new TelescopeArray(IntStream.of(1, 2, 101).mapToObj(ScriptedSite::telescope).toList());

  final GatewayModel gateway;

  private final ObservationTimes observations = new ObservationTimes();

  ScriptedSite() {
    this(1 << 17);
  }

  ScriptedSite(int maxTriggers) {
    this(maxTriggers, 0);
  }

  ScriptedSite(int maxTriggers, int readHertz) {
    gateway =
        new GatewayModel(
            ARRAY,
            new CameraLimits(MEMORY_MILLIS, WAIT_MILLIS, false, readHertz, maxTriggers),
            START_NANOS / 1_000_000 - 37_000,
            1);
    gateway.channels.put(101, 7);
    gateway.start();
  }

  private static Telescope telescope(int id) {
    Inet4Address loopback = (Inet4Address) InetAddress.getLoopbackAddress();
    return Telescope.of(id, loopback, 55_000 + id).withSubarray(3);
  }

  static long stamp(long counter) {
    return START_NANOS + 1000 * counter;
  }

  static List<Long> range(long from, long to) {
    return LongStream.rangeClosed(from, to).boxed().toList();
  }

  CameraServer camera(int telescopeId, boolean sends, long obsId) {
    CameraServer camera = new CameraServer(telescopeId, sends);
    camera.client.obsId = obsId;
    gateway.connect(camera);
    gateway.run(100);
    return camera;
  }

  /** An observation of telescope 1 in subarray 5, from one trigger up to another. */
  ObservationSettings observe(long obsId, long from, long until) {
    ObservationSettings settings =
        new ObservationSettings(
            obsId, 10 * obsId, 5, stamp(from), List.of(telescope(1)), Rule.DEFAULT, Policy.DEFAULT);
    observations.put(new ScheduledObservation(settings, stamp(from), stamp(until)));
    gateway.observe(observations);
    return settings;
  }

  /** The camera takes these triggers, and its board's reach the topic. */
  void trigger(CameraServer camera, long from, long to) {
    take(camera, from, to);
    publish(camera.client.telescopeId, from, to);
  }

  void take(CameraServer camera, long from, long to) {
    range(from, to).forEach(counter -> camera.trigger(counter, stamp(counter), false));
  }

  void publish(int telescopeId, long from, long to) {
    long[] stamps = LongStream.rangeClosed(from, to).map(ScriptedSite::stamp).toArray();
    gateway.publish(BoardRecords.of(telescopeId, gateway.nowMillis, from, 0, stamps));
  }

  /** A verdict that lists these triggers, each under 1000 more than its counter. */
  static Verdict verdict(int telescopeId, long from, long to, long... kept) {
    Verdict verdict = new Verdict();
    verdict.setTelescopeId(telescopeId);
    verdict.setStartTaiSeconds(stamp(from) / 1_000_000_000);
    verdict.setStartNanoseconds((int) (stamp(from) % 1_000_000_000));
    verdict.setEndTaiSeconds(stamp(to + 1) / 1_000_000_000);
    verdict.setEndNanoseconds((int) (stamp(to + 1) % 1_000_000_000));
    verdict.setKeepAllReason("");
    verdict.setFirstReadoutCounter(from);
    verdict.setReadoutCount((int) (to - from + 1));
    verdict.setKeep(
        LongStream.of(kept).mapToObj(n -> new KeptTrigger(n, "coincidence", 1000 + n)).toList());
    return verdict;
  }

  void judge(long obsId, long from, long to, long... kept) {
    Verdict verdict = verdict(1, from, to, kept);
    verdict.setObsId(obsId);
    gateway.publish(verdict);
    gateway.run(200);
  }

  void keepAll(int telescopeId, long obsId, long from, long to, long... listed) {
    Verdict verdict = verdict(telescopeId, from, to, listed);
    verdict.setKeepAll(true);
    verdict.setObsId(obsId);
    gateway.publish(verdict);
  }
}
