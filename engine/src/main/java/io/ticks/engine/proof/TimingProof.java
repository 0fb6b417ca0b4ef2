package io.ticks.engine.proof;

import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Slicing;
import io.ticks.engine.search.Timeline;
import io.ticks.engine.state.Fields;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What showers say of one subarray's timing. A slice is proven when {@link Rounds} have connected
 * its telescopes both before and after it, and no {@link Objection} holds it.
 */
public final class TimingProof {
  /** How long a verdict waits for its proof. */
  public static final long REACH_MILLIS = 2000;

  static final long REACH_SLICES = REACH_MILLIS * 1_000_000 / Slicing.CORE_NANOS;

  /** How a slice stands. */
  public enum Standing {
    PROVEN,
    /** Later slices may yet prove it. */
    WAITING,
    /** Too few rounds came before it. */
    UNSUPPORTED,
    OPPOSED
  }

  private final Pairs pairs;
  private final Rounds rounds;
  private final Deque<Objection> objections = new ArrayDeque<>();

  public TimingProof(int boards, long windowNanos, Policy policy) {
    pairs = new Pairs(boards, (int) windowNanos, policy);
    rounds = new Rounds();
  }

  /**
   * Takes in a slice that has just been searched, and returns what speaks against it.
   *
   * @param whole false if it may lack triggers
   */
  public @Nullable Objection add(long index, Timeline timeline, BitSet active, boolean whole) {
    List<Pair> present = pairs.count(index, timeline, active, whole);
    Objection objection = Objection.of(index, active, present, pairs.watches);
    if (objection != null) {
      objections.addFirst(objection);
    }
    objections.removeIf(old -> Math.abs(index - old.until()) > 2 * REACH_SLICES);
    if (rounds.add(index, active, present, pairs) && objection != null) {
      // A weak link would take seconds to see what the others have shown: the fault is over.
      long confirmed = rounds.confirmedSlice();
      Stream.concat(present.stream().map(pair -> pair.watch), pairs.watches.stream())
          .filter(watch -> watch.objects() && watch.sinceSlice() <= confirmed)
          .forEach(MeetingWatch::acquit);
    }
    return objection;
  }

  public Standing standing(long index, BitSet active) {
    if (objections.stream().anyMatch(objection -> objection.holds(index))) {
      return Standing.OPPOSED;
    }
    if (active.cardinality() < 2) {
      return Standing.PROVEN;
    }
    if (!rounds.precede(index, active)) {
      return Standing.UNSUPPORTED;
    }
    return rounds.follow(index, active) ? Standing.PROVEN : Standing.WAITING;
  }

  /** The telescopes that keep a slice from being proven, as far as that is known. */
  public List<BitSet> blamed(long index, BitSet active) {
    return objections.stream()
        .filter(objection -> objection.holds(index))
        .map(Objection::groups)
        .findFirst()
        .orElseGet(() -> rounds.lagging(index, active));
  }

  /** Lets no slice so far prove a later one. It keeps what it has learnt of the pairs. */
  public void beginAgain() {
    rounds.clear(pairs);
    objections.clear();
    pairs.all().forEach(Pair::beginAgain);
    pairs.watches.forEach(MeetingWatch::acquit);
  }

  public void checkpoint(VarintWriter snapshot) {
    pairs.write(snapshot);
    rounds.write(snapshot);
    Fields.putList(snapshot, objections, Objection::write);
  }

  /** Forgets what it reads unless it is {@code valid}. */
  public void restore(VarintReader snapshot, boolean valid) {
    pairs.read(snapshot, valid);
    (valid ? rounds : new Rounds()).read(snapshot);
    Fields.list(snapshot, Objection::read).stream().filter(each -> valid).forEach(objections::add);
  }
}
