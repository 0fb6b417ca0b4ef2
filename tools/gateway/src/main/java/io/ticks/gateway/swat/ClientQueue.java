package io.ticks.gateway.swat;

import io.ticks.gateway.history.SteadyRate;

/**
 * The most that a camera's client can be holding. It has room for 7,142 requests, drops any more
 * without a word, and is emptied only as fast as the camera reads. Nothing shows how fast that is,
 * so a camera is taken to read little more than its steady rate. The queue outlasts a connection.
 */
final class ClientQueue {
  private static final int SLOTS = 7000;

  /** This leaves a camera that reads at 1.2 times its steady rate some room for negatives. */
  private static final double HEADROOM = 1.15;

  private static final double MIN_HERTZ = 10;

  /** Twice the nap of the client's reader, during which the camera may find the queue empty. */
  private static final double NAP_SECONDS = 0.1;

  /** Each packet may bring a negative request, so a full queue gets few and large ones. */
  private static final double PACKETS_PER_SECOND = 5;

  private static final double LARGE_PACKET = 200;
  private static final long CALM_MILLIS = 1000;

  /** A backlog of this age shows the rate of triggers well enough. */
  private static final long SAMPLE_MILLIS = 5000;

  private final CameraLimits limits;
  private final SteadyRate steady;
  private final NegativePause pause;
  private double level;
  private long atMillis;
  private long turnMillis;
  private long leastAgeMillis = Long.MAX_VALUE;
  private long overrunUntilMillis = Long.MIN_VALUE;
  private double overrunHertz;
  private double overrunRoom;

  ClientQueue(CameraLimits limits, SteadyRate steady, NegativePause pause) {
    this.limits = limits;
    this.steady = steady;
    this.pause = pause;
  }

  /** How many requests the camera is taken to read in a second. */
  double hertz() {
    double hertz = limits.readHertz() > 0 ? limits.readHertz() : HEADROOM * steady.hertz();
    return Math.max(MIN_HERTZ, Math.min(RequestPace.MAX_HERTZ, hertz));
  }

  int level(long nowMillis) {
    level = Math.max(0, level - hertz() * Math.max(0, nowMillis - atMillis) / 1000);
    atMillis = nowMillis;
    return (int) Math.ceil(level);
  }

  /**
   * How many requests may be sent now. Where waiting for room would never end, the queue is
   * overrun, and the camera gets no negative request over what it may then miss.
   *
   * @param waiting how many triggers are unanswered
   * @param ageMillis the age of the oldest
   */
  int room(long waiting, long ageMillis, long nowMillis) {
    long passedMillis = nowMillis - turnMillis;
    turnMillis = nowMillis;
    int room = capacity() - level(nowMillis);
    leastAgeMillis = room > capacity() / 2 ? ageMillis : Math.min(leastAgeMillis, ageMillis);
    boolean full = room < Math.min(LARGE_PACKET, hertz() / PACKETS_PER_SECOND);
    boolean losing =
        ageMillis - leastAgeMillis > limits.memoryMillis() - limits.verdictWaitMillis();
    boolean urgent =
        waiting > limits.maxTriggers() * 3L / 4 || ageMillis > limits.longAbsenceMillis();
    if (full && (urgent || losing)) {
      overrunUntilMillis = nowMillis + CALM_MILLIS;
    }
    if (nowMillis >= overrunUntilMillis) {
      overrunHertz = 0;
      return full ? 0 : room;
    }
    pause.after(
        nowMillis,
        "it gets more requests than it is known to read, and may miss some; give --camera-rate",
        nowMillis);
    // If it has to keep all for long, it may well be able to read at the rate of its triggers.
    double triggerHertz = 1000.0 * waiting / Math.max(SAMPLE_MILLIS, ageMillis);
    overrunHertz =
        Math.max(
            overrunHertz,
            urgent ? RequestPace.MAX_HERTZ : Math.max(hertz(), HEADROOM * triggerHertz));
    overrunRoom =
        Math.min(1 + overrunHertz * NAP_SECONDS, overrunRoom + overrunHertz * passedMillis / 1000);
    return (int) overrunRoom;
  }

  void sent(int requests, long nowMillis) {
    if (level + requests > capacity() && nowMillis < overrunUntilMillis) {
      overrunUntilMillis = nowMillis + CALM_MILLIS;
    }
    overrunRoom = Math.max(0, overrunRoom - requests);
    level = Math.min(Math.max(level, capacity()), level + requests);
  }

  /** What waits in the socket has not reached the client, so the wait makes no room. */
  void blocked(long nowMillis) {
    atMillis = nowMillis;
  }

  /** No request could be sent for a while, so the time that was lost says nothing of the pace. */
  void interrupted() {
    leastAgeMillis = Long.MAX_VALUE;
  }

  /** Takes over from an earlier gateway, which may have left so many requests at that time. */
  void restore(double requests, long thenMillis) {
    level = Math.min(SLOTS, requests);
    atMillis = thenMillis;
  }

  private int capacity() {
    return (int) (SLOTS - hertz() * NAP_SECONDS);
  }
}
