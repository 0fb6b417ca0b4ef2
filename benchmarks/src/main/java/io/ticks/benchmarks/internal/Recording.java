package io.ticks.benchmarks.internal;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.Rule;
import io.ticks.simulator.Simulation;
import io.ticks.simulator.Truth;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.SentTrigger;
import io.ticks.simulator.model.TruthRule;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Simulated datagrams, made ahead of time. Real boards take none of the host's CPU, so making
 * showers must not either.
 */
final class Recording {
  /** A datagram is its time, board, length and bytes. */
  static final int HEADER_BYTES = Long.BYTES + 2 * Short.BYTES;

  private static final int BLOCK_BYTES = 16 << 20;
  private static final long STEP_NANOS = 1_000_000;

  /** Heartbeats go on for this long after the last trigger. */
  private static final long AFTER_NANOS = 5_000_000_000L;

  final TelescopeArray array;
  final long startNanos;
  final long endNanos;
  final long triggers;
  final long trueCoincidences;

  /** The triggers that belong to no shower, and so may add or split a coincidence by chance. */
  final long strayTriggers;

  private final List<ByteBuffer> blocks = new ArrayList<>();

  private Recording(
      Scenario showers, @Nullable Scenario stray, @Nullable Consumer<SentTrigger> listener) {
    List<Telescope> telescopes = new ArrayList<>(showers.telescopes);
    List<Simulation> simulations = new ArrayList<>(List.of(simulation(showers, 0)));
    if (stray != null) {
      simulations.add(simulation(stray, telescopes.size()));
      telescopes.addAll(stray.telescopes);
    }
    array = new TelescopeArray(telescopes);
    Simulation main = simulations.get(0);
    if (listener != null) {
      main.onTrigger(listener);
    }
    Truth truth = main.track(TruthRule.window(Rule.DEFAULT.windowNanos()));
    startNanos = main.startNanos();
    endNanos = startNanos + showers.durationNanos;
    while (main.nowNanos() < endNanos + AFTER_NANOS) {
      simulations.forEach(simulation -> simulation.advanceBy(STEP_NANOS));
    }
    triggers = simulations.stream().mapToLong(Simulation::stamped).sum();
    strayTriggers = triggers - main.stamped();
    trueCoincidences = truth.coincidences();
  }

  static Recording of(TelescopeArray array, double totalRateHz, Duration duration) {
    return of(Load.scenario(array, totalRateHz, duration));
  }

  /** The same, and {@code listener} is told of each trigger as it is recorded. */
  static Recording of(
      TelescopeArray array, double totalRateHz, Duration duration, Consumer<SentTrigger> listener) {
    return new Recording(Load.scenario(array, totalRateHz, duration), null, listener);
  }

  static Recording of(Scenario scenario) {
    return new Recording(scenario, null, null);
  }

  /**
   * The same, but the array's last board triggers by itself, at a rate and for a time of its own.
   */
  static Recording besideSlowBoard(
      TelescopeArray array,
      double totalRateHz,
      Duration duration,
      double slowRateHz,
      Duration slowFor) {
    List<Telescope> all = array.telescopes();
    int last = all.size() - 1;
    return new Recording(
        Load.scenario(new TelescopeArray(all.subList(0, last)), totalRateHz, duration),
        Load.scenario(new TelescopeArray(all.subList(last, last + 1)), slowRateHz, slowFor)
            .showerShare(0)
            .seed(2),
        null);
  }

  private Simulation simulation(Scenario scenario, int firstBoard) {
    return new Simulation(
        scenario,
        (board, taiNanos, datagram, length) -> add(firstBoard + board, taiNanos, datagram, length));
  }

  private void add(int board, long taiNanos, byte[] datagram, int length) {
    if (blocks.isEmpty() || blocks.get(blocks.size() - 1).remaining() < HEADER_BYTES + length) {
      blocks.add(ByteBuffer.allocateDirect(BLOCK_BYTES));
    }
    blocks
        .get(blocks.size() - 1)
        .putLong(taiNanos)
        .putShort((short) board)
        .putShort((short) length)
        .put(datagram, 0, length);
  }

  /** The datagrams in the order in which to send them. */
  List<ByteBuffer> blocks() {
    return blocks.stream().map(block -> block.duplicate().flip()).toList();
  }
}
