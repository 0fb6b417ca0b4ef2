package io.ticks.capture;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.Engine;
import io.ticks.engine.model.EngineSetup;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Results;
import io.ticks.engine.model.Rule;
import io.ticks.intake.Intake;
import io.ticks.intake.model.ArrivalTime;
import io.ticks.intake.model.BoardPosition;
import io.ticks.intake.model.IntakeListener;
import io.ticks.intake.model.LogBatcher;
import io.ticks.intake.model.TriggerColumns;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Progress;
import io.ticks.schemas.Status;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.internal.codec.LogEntry;
import io.ticks.schemas.internal.codec.LogSegment;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Leads a capture's datagrams through the connector's accounting and, if asked, the app's engine,
 * with capture times for arrival times. So a capture gives what it would have given live.
 */
public final class CapturePipeline {
  private static final long SESSION = 1;

  /** Arrival time 0 means "never", and a made-up capture may begin in 1970. */
  private static final long EARLIEST_MILLIS = 1_000_000;

  /** Keeps memory bounded when a capture's clock stands still. */
  private static final int MAX_DATAGRAMS_PER_TICK = 4096;

  /** Takes what the connector would write to the log. */
  private record Search(LogBatcher log, Runnable atEnd) {}

  private final Map<Integer, Integer> boardsById = new HashMap<>();
  private final List<Integer> ids;
  private final Consumer<Trigger> triggers;
  private final Consumer<Incident> incidents;
  private final @Nullable Search search;
  private final Intake intake;
  private long nowMillis;
  private long shiftMillis;
  private int untickedDatagrams;
  private long refused;

  private CapturePipeline(
      TelescopeArray array,
      boolean triggerTypes,
      Consumer<Trigger> triggers,
      Consumer<Incident> incidents,
      @Nullable Search search) {
    this.ids = array.telescopes().stream().map(Telescope::id).toList();
    this.triggers = triggers;
    this.incidents = incidents;
    this.search = search;
    ids.forEach(id -> boardsById.put(id, boardsById.size()));
    intake = new Intake(ids, SESSION, Intake.DEFAULT_REORDER_MILLIS, triggerTypes, new Listener());
  }

  /** Gives the triggers that the connector would publish, and its incidents. */
  public static CapturePipeline decoding(
      TelescopeArray array,
      boolean triggerTypes,
      Consumer<Trigger> triggers,
      Consumer<Incident> incidents) {
    return new CapturePipeline(array, triggerTypes, triggers, incidents, null);
  }

  /** Gives what the app would find, and the incidents of both programs. */
  public static CapturePipeline searching(
      TelescopeArray array, Rule rule, Policy policy, Results results) {
    Engine engine = new Engine(new EngineSetup(array, rule, policy), results);
    LogBatcher log = batcher(array, entry -> engine.take(entry, newestArrival(entry)));
    return new CapturePipeline(
        array, true, trigger -> {}, results::incident, new Search(log, engine::finish));
  }

  /**
   * Gives the records of the log, each with its timestamp, to a caller that runs the engine itself.
   */
  public static CapturePipeline logging(TelescopeArray array, ObjLongConsumer<LogEntry> out) {
    LogBatcher log = batcher(array, entry -> out.accept(entry, newestArrival(entry)));
    return new CapturePipeline(
        array, true, trigger -> {}, incident -> {}, new Search(log, () -> {}));
  }

  private static LogBatcher batcher(TelescopeArray array, Consumer<LogEntry> out) {
    return new LogBatcher(
        SESSION, "", array.telescopes().stream().map(Telescope::id).toList(), true, out);
  }

  private static long newestArrival(LogEntry entry) {
    return entry.segments().stream().mapToLong(LogSegment::arrivalMillis).max().orElseThrow();
  }

  /** Takes a datagram of a telescope of the array, with its capture time in nanoseconds. */
  public void datagram(int telescopeId, long timeNanos, byte[] payload) {
    long millis = timeNanos / 1_000_000 + shiftMillis;
    if (nowMillis == 0) {
      shiftMillis = Math.max(0, EARLIEST_MILLIS - millis);
      millis += shiftMillis;
      tick(millis);
    }
    long nextTickMillis = (nowMillis / Intake.TICK_MILLIS + 1) * Intake.TICK_MILLIS;
    if (millis >= nextTickMillis) {
      // After a pause in the capture, one tick closes what came before it, and one ends the pause.
      tick(nextTickMillis);
      if (millis >= nextTickMillis + Intake.TICK_MILLIS) {
        tick(millis);
      }
    } else if (untickedDatagrams >= MAX_DATAGRAMS_PER_TICK) {
      tick(nextTickMillis);
    }
    untickedDatagrams++;
    intake.datagram(
        Objects.requireNonNull(boardsById.get(telescopeId)),
        Math.max(millis, nowMillis),
        payload,
        0,
        payload.length);
  }

  /** Gives all that is still held. */
  public void finish() {
    intake.finish(new ArrivalTime(Math.max(EARLIEST_MILLIS, nowMillis) + Intake.TICK_MILLIS));
    if (search != null) {
      search.log().flush();
      search.atEnd().run();
    }
  }

  /** How many datagrams were not bunches, or did not fit their board's count. */
  public long refused() {
    return refused;
  }

  private void tick(long millis) {
    nowMillis = millis;
    untickedDatagrams = 0;
    intake.tick(new ArrivalTime(millis));
    if (search != null) {
      search.log().flush();
    }
  }

  private final class Listener implements IntakeListener {
    @Override
    public void segment(
        Progress progress, TriggerColumns columns, @Nullable BoardPosition position) {
      if (search != null) {
        search.log().add(progress, columns, false);
        return;
      }
      long first = progress.getEndSequence() - columns.size();
      for (int i = 0; i < columns.size(); i++) {
        triggers.accept(columns.record(i, progress.getTelescopeId(), SESSION, first + i));
      }
    }

    @Override
    public void incident(Incident incident) {
      incidents.accept(incident);
    }

    @Override
    public void status(Status status) {
      // Nobody watches the boards of a file.
    }

    @Override
    public void refused(int board, String reason, byte[] datagram, int offset, int length) {
      refused++;
    }
  }
}
