package io.ticks.swat;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.schemas.KeptTrigger;
import io.ticks.schemas.Verdict;
import io.ticks.schemas.internal.codec.LogEntry;
import io.ticks.swat.CameraServer.Event;
import io.ticks.swat.CameraServer.Fate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.LongStream;

/**
 * One camera that triggers at random for minutes, with a verdict on each 50 ms. It holds its events
 * for ever, so whatever the gateway passes over is dropped.
 */
public final class SteadySite {
  private static final int SLICE_MILLIS = 50;
  private static final int VERDICT_DELAY_SLICES = 6;
  private static final long ID_OF_COUNTER_ZERO = 1000;

  public final GatewayModel gateway;
  public final CameraServer camera;

  /** While it is set, verdicts are held back. */
  public boolean appDown;

  /** While it is set, triggers are held back too. */
  public boolean kafkaDown;

  public boolean keepAll;

  private final SplittableRandom random;
  private final double triggerHertz;
  private final double showerHertz;
  private final Queue<Verdict> verdicts = new ArrayDeque<>();
  private final Queue<LogEntry> entries = new ArrayDeque<>();
  private final BitSet showers = new BitSet();
  private long sliceNanos = ScriptedSite.START_NANOS;
  private long nextNanos = sliceNanos;
  private int counter = 1;
  private int heardFromCounter;

  public SteadySite(long seed, double triggerHertz, double showerHertz, boolean sends) {
    this(new ScriptedSite(1 << 20), seed, triggerHertz, showerHertz, sends);
  }

  SteadySite(ScriptedSite site, long seed, double triggerHertz, double showerHertz, boolean sends) {
    this.triggerHertz = triggerHertz;
    this.showerHertz = showerHertz;
    random = new SplittableRandom(seed);
    gateway = site.gateway;
    camera = site.camera(1, sends, 0);
  }

  /** The camera reads this many times as fast as its requests come when all is well. */
  public SteadySite reading(double times) {
    camera.readsPerNap = (int) Math.ceil(times * (showerHertz * SLICE_MILLIS / 1000 + 1));
    return this;
  }

  /** The next triggers never reach Kafka. */
  void lose(int triggers) {
    heardFromCounter = counter + triggers;
  }

  public SteadySite run(long millis) {
    for (long passed = 0; passed < millis; passed += SLICE_MILLIS) {
      verdicts.add(takeSlice());
      while (!kafkaDown && !entries.isEmpty()) {
        gateway.publish(entries.remove());
      }
      while (!appDown && !kafkaDown && verdicts.size() > VERDICT_DELAY_SLICES) {
        gateway.publish(verdicts.remove());
      }
      gateway.run(SLICE_MILLIS);
    }
    return this;
  }

  private Verdict takeSlice() {
    long startNanos = sliceNanos;
    sliceNanos += SLICE_MILLIS * 1_000_000L;
    int firstCounter = counter;
    LongStream.Builder heard = LongStream.builder();
    List<KeptTrigger> kept = new ArrayList<>();
    for (; nextNanos < sliceNanos; counter++) {
      camera.trigger(counter, nextNanos, false);
      if (counter >= heardFromCounter) {
        heard.add(nextNanos);
      }
      if (random.nextDouble(triggerHertz) < showerHertz) {
        showers.set(counter);
        kept.add(new KeptTrigger((long) counter, "coincidence", ID_OF_COUNTER_ZERO + counter));
      }
      nextNanos += 300 + (long) (random.nextExponential() * 1e9 / triggerHertz);
    }
    long[] stamps = heard.build().toArray();
    if (stamps.length > 0) {
      entries.add(BoardRecords.of(1, gateway.nowMillis, counter - stamps.length, 0, stamps));
    }
    Verdict verdict = ScriptedSite.verdict(1, firstCounter, counter - 1);
    verdict.setStartTaiSeconds(startNanos / 1_000_000_000);
    verdict.setStartNanoseconds((int) (startNanos % 1_000_000_000));
    verdict.setEndTaiSeconds(sliceNanos / 1_000_000_000);
    verdict.setEndNanoseconds((int) (sliceNanos % 1_000_000_000));
    verdict.setKeepAll(keepAll);
    verdict.setKeep(kept);
    return verdict;
  }

  /** Ends the triggers, and waits until the camera has read all that it is going to get. */
  public SteadySite finish() {
    verdicts.forEach(gateway::publish);
    int read;
    int seconds = 0;
    do {
      read = camera.requests.size();
      gateway.run(1000);
      assertThat(++seconds).as("seconds to catch up").isLessThan(600);
    } while (camera.requests.size() > read || gateway.status(1).getLagMs() > 0);
    return this;
  }

  /** Every shower was asked for, and the camera was told to drop other triggers. */
  public SteadySite assertAllShowersKept() {
    assertThat(camera.counters(Fate.DROPPED)).isNotEmpty();
    return assertNoShower("not kept", event -> event.fate != Fate.KEPT);
  }

  public SteadySite assertIdsAreTheVerdicts() {
    return assertNoShower("misnamed", event -> event.eventId != ID_OF_COUNTER_ZERO + event.counter);
  }

  private SteadySite assertNoShower(String what, Predicate<Event> wrong) {
    assertThat(
            camera.events.stream().filter(e -> showers.get((int) e.counter)).filter(wrong).count())
        .as(() -> "showers that were " + what + ", after\n" + String.join("\n", gateway.log))
        .isZero();
    return this;
  }
}
