package io.ticks.simulator.sky;

import io.ticks.array.Direction;
import io.ticks.array.Target;
import io.ticks.array.Telescope;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One telescope's triggers that its board has yet to stamp, oldest first. */
public final class Camera {
  public static final long DEAD_NANOS = 200;
  static final int MONO = 1;
  static final int STEREO = 1 << 1;
  public static final int SOFTWARE = 1 << 4;
  static final int PEDESTAL = 1 << 5;
  static final int LOCAL = 1 << 7;
  static final int MUON = 1 << 14;

  /** Set above the SPI word's 16 bits. */
  public static final int BUSY = 1 << 16;

  private static final int SIGNAL_BITS = 17;
  private static final double LIGHT_METRES_PER_NANOSECOND = 0.29972;

  private final Telescope telescope;
  private final long trackStepNanos;
  // Pairs: the time at the board, then the lateness and the signal.
  private long[] queue = new long[64];
  private int head;
  private int tail;
  private @Nullable Target target;
  private long aimedNanos = Long.MIN_VALUE;
  private long frontDelayNanos;
  private long deadUntilNanos = Long.MIN_VALUE;

  public Camera(Telescope telescope, @Nullable Target target, long trackStepNanos) {
    this.trackStepNanos = trackStepNanos;
    this.telescope = telescope;
    this.target = target;
  }

  /** Dead time swallows some triggers, so this many must be offered for that rate. */
  static double offeredHz(double rateHz) {
    return rateHz / (1 - rateHz * DEAD_NANOS * 1e-9);
  }

  /** The SPI word of a trigger that no shower made, for a draw among all triggers' shares. */
  static int singleWord(double draw, double pedestalShare, double muonShare) {
    return draw < pedestalShare
        ? PEDESTAL
        : MONO | LOCAL | (draw < pedestalShare + muonShare ? MUON : 0);
  }

  void point(Direction pointing) {
    target = pointing;
    aimedNanos = Long.MIN_VALUE;
  }

  /**
   * How long after the origin a plane front reaches the telescope. It does not use the array
   * module's formula, so that tests compare the two.
   */
  private long frontDelay(Direction source) {
    double north = telescope.x();
    double east = -telescope.y();
    double zenithAngle = Math.toRadians(90 - source.altitudeDegrees());
    double bearingFromSource = Math.atan2(east, north) - Math.toRadians(source.azimuthDegrees());
    double towardsSource = Math.hypot(north, east) * Math.cos(bearingFromSource);
    double upstream = towardsSource * Math.sin(zenithAngle) + telescope.z() * Math.cos(zenithAngle);
    return -Math.round(upstream / LIGHT_METRES_PER_NANOSECOND);
  }

  /** The most that the front's delay can be, for any pointing. */
  public long reachNanos() {
    double metres = Math.hypot(Math.hypot(telescope.x(), telescope.y()), telescope.z());
    return (long) Math.ceil(metres / LIGHT_METRES_PER_NANOSECOND);
  }

  /** How long after its true time a trigger reaches the board. */
  public long latenessNanos(long trueNanos) {
    // A trigger belongs to the step in which the front reaches this telescope, not the origin.
    return telescope.delayNanos() + frontDelayAt(trueNanos + frontDelayAt(trueNanos));
  }

  private long frontDelayAt(long nanos) {
    if (target != null && (nanos < aimedNanos || nanos >= aimedNanos + trackStepNanos)) {
      aimedNanos = nanos - Math.floorMod(nanos, trackStepNanos);
      frontDelayNanos = frontDelay(target.directionAt(aimedNanos + trackStepNanos / 2));
    }
    return frontDelayNanos;
  }

  void trigger(long trueNanos, int signal) {
    long latenessNanos = latenessNanos(trueNanos);
    long atBoard = trueNanos + latenessNanos;
    if (atBoard < deadUntilNanos) {
      return;
    }
    deadUntilNanos = atBoard + DEAD_NANOS;
    if (tail == queue.length) {
      makeRoom();
    }
    queue[tail++] = atBoard;
    queue[tail++] = latenessNanos << SIGNAL_BITS | signal;
  }

  private void makeRoom() {
    if (head < queue.length / 2) {
      queue = Arrays.copyOf(queue, queue.length * 2);
    }
    System.arraycopy(queue, head, queue, 0, tail - head);
    tail -= head;
    head = 0;
  }

  public long nextNanos() {
    return head == tail ? Long.MAX_VALUE : queue[head];
  }

  public long nextTrueNanos() {
    return queue[head] - (queue[head + 1] >> SIGNAL_BITS);
  }

  /** Removes the oldest trigger, and returns its SPI word and {@link #BUSY}. */
  public int takeSignal() {
    head += 2;
    return (int) queue[head - 1] & ((1 << SIGNAL_BITS) - 1);
  }
}
