package io.ticks.engine;

import io.ticks.engine.model.EngineSetup;
import io.ticks.engine.model.Results;
import io.ticks.schemas.AppStart;
import io.ticks.schemas.Observation;
import io.ticks.schemas.Pointing;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.internal.codec.LogEntry;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An engine that outlives its process, and whose setup can change as it runs.
 *
 * <p>The log is most of its state. A snapshot is taken every few seconds, and a successor catches
 * up from there by taking the same records again in silence. That gives the same state only if
 * nothing but the log has come since, so anything else makes a snapshot due at once.
 */
public final class ResumableEngine {
  private static final int FORMAT = 3;

  /** Five seconds of one task's records. */
  private static final int RECORDS_PER_SNAPSHOT = 250;

  /**
   * With more than this waiting for a connector, a snapshot is put off, since the wait is short.
   */
  private static final long MUCH_WAITING_BYTES = 4 << 20;

  private static final int RECORDS_PER_LARGE_SNAPSHOT = 5000;

  private final EngineSetup given;
  private final MutedResults results;

  /** Recorded starts that the log has not come to, in its order. */
  private final Deque<AppStart> starts = new ArrayDeque<>();

  private EngineSetup setup;
  private Engine engine;
  private long startMillis;
  private long recordedMillis;
  private long recordsSinceSnapshot;
  private boolean steered = true;

  /** Whether its flags are not those of the last start. */
  private boolean reflagged;

  /** Goes on from a snapshot, if there is one. It gives out nothing until {@link #goLive}. */
  public ResumableEngine(EngineSetup given, Results results, byte @Nullable [] snapshot) {
    this.given = given;
    this.results = new MutedResults(results);
    VarintReader in = snapshot == null ? null : new VarintReader(snapshot);
    if (in != null) {
      long format = in.next();
      if (format != FORMAT) {
        throw new IllegalStateException(
            "The app's state has format "
                + format
                + ", and this release reads "
                + FORMAT
                + "; run the release that wrote it, or a later one");
      }
      startMillis = in.next();
    }
    setup = in == null ? given : Setups.read(in, given.threads());
    engine = new Engine(setup, this.results, in);
  }

  /** Takes again a record that came after the snapshot, and whose results are out. */
  public void replay(LogEntry entry, long timestamp) {
    engine.take(entry, timestamp);
  }

  /** Ends the catching up, and changes to the setup that it was given. */
  public void goLive() {
    reflagged = !Setups.flags(given, 0, 0).equals(Setups.flags(setup, 0, 0));
    changeTo(Setups.hasFlags(given) ? given : Setups.withFlags(given, Setups.flags(setup, 0, 0)));
    results.unmute();
  }

  /**
   * Takes the record of an app's start. Unless this one has flags of its own, it takes over that
   * one's where that one began.
   */
  public void recorded(AppStart start) {
    recordedMillis = Math.max(recordedMillis, start.getStartMs());
    if (!Setups.hasFlags(given) && start.getStartMs() > newestStartMillis()) {
      // That throws now if it ever would.
      Setups.withFlags(given, start);
      starts.removeIf(earlier -> earlier.getLogOffset() >= start.getLogOffset());
      starts.add(start);
    }
  }

  private long newestStartMillis() {
    return starts.isEmpty() ? startMillis : starts.getLast().getStartMs();
  }

  /**
   * Says that this app started at that time, and returns the record that a later run needs, if any.
   * Its flags hold from {@code nextOffset} on. If it has none, those of earlier starts hold up to
   * {@code endOffset}, where the log ends now; or for good, if it runs {@code beside} the app that
   * made them.
   */
  public Optional<AppStart> start(long millis, long nextOffset, long endOffset, boolean beside) {
    boolean own = Setups.hasFlags(given);
    EngineSetup newest = starts.isEmpty() ? setup : Setups.withFlags(setup, starts.getLast());
    boolean follows = beside && newestStartMillis() == recordedMillis;
    if (own ? millis <= startMillis && !reflagged : follows || !Setups.hasFlags(newest)) {
      return Optional.empty();
    }
    AppStart start =
        Setups.flags(
            given, own ? nextOffset : endOffset, Math.max(millis, newestStartMillis() + 1));
    start.setAllDecided(start.getLogOffset() == nextOffset && engine.isFinished());
    starts.removeIf(earlier -> earlier.getLogOffset() >= start.getLogOffset());
    starts.add(start);
    return Optional.of(start);
  }

  /** Takes the log's next record, and returns whether any of its telescopes is known. */
  public boolean take(long offset, LogEntry entry, long timestamp) {
    while (!starts.isEmpty() && starts.element().getLogOffset() <= offset) {
      AppStart start = starts.remove();
      if (start.getAllDecided() && !engine.isFinished()) {
        engine.finish();
      }
      startMillis = start.getStartMs();
      changeTo(Setups.withFlags(given, start));
      engine.started(startMillis, setup.rule().pointing());
    }
    recordsSinceSnapshot++;
    return engine.take(entry, timestamp);
  }

  public void pointing(Pointing pointing, long publishedMillis) {
    steered = true;
    engine.pointing(pointing, publishedMillis);
  }

  public void observation(Observation record, long publishedMillis) {
    steered = true;
    engine.observation(record, publishedMillis);
    changeTo(Setups.withFlags(given, Setups.flags(setup, 0, 0)));
  }

  /** Says that the log has had no record for so much longer. */
  public void idle(long millis) {
    if (!engine.isFinished()) {
      steered = true;
      engine.idle(millis);
    }
  }

  /** Decides all that is left, as if no more records would come. */
  public void finish() {
    steered = true;
    engine.finish();
  }

  private void changeTo(EngineSetup wanted) {
    steered = true;
    EngineSetup next = Setups.withGuests(wanted, engine.observedTelescopes());
    if (!next.equals(setup)) {
      VarintWriter state = new VarintWriter();
      engine.checkpoint(state);
      setup = next;
      engine = new Engine(setup, results, new VarintReader(state.toArray()));
    }
  }

  /** Whether a snapshot must be stored with the results so far. */
  public boolean isSnapshotDue() {
    return steered
        || recordsSinceSnapshot >= RECORDS_PER_LARGE_SNAPSHOT
        || (recordsSinceSnapshot >= RECORDS_PER_SNAPSHOT
            && engine.waitingBytes() < MUCH_WAITING_BYTES);
  }

  public byte[] snapshot() {
    steered = false;
    recordsSinceSnapshot = 0;
    VarintWriter out = new VarintWriter().put(FORMAT).put(startMillis);
    Setups.write(setup, out);
    engine.checkpoint(out);
    return out.toArray();
  }

  /** The arrival time up to which every subarray has been searched, or 0. */
  public long clockMillis() {
    return engine.clockMillis();
  }

  /** How many triggers are in slices that are not decided yet. */
  public long openTriggers() {
    return engine.openTriggers();
  }
}
