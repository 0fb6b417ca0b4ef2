package io.ticks.engine;

import io.ticks.array.Target;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.merge.ArrivalMerge;
import io.ticks.engine.merge.BoardQueue;
import io.ticks.engine.merge.LogClock;
import io.ticks.engine.merge.SessionId;
import io.ticks.engine.model.EngineSetup;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.Results;
import io.ticks.engine.period.ObservationEntry;
import io.ticks.engine.period.ObservationLog;
import io.ticks.engine.period.Periods;
import io.ticks.engine.search.PointingEntry;
import io.ticks.schemas.Observation;
import io.ticks.schemas.Pointing;
import io.ticks.schemas.internal.IdRanges;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.internal.codec.LogEntry;
import io.ticks.schemas.internal.codec.LogSegment;
import io.ticks.schemas.model.ForeignRecordException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds coincidences and verdicts in the log. What it gives out follows from its setup and from the
 * calls that it gets, and each call does all the work that it makes possible.
 */
public final class Engine {
  /**
   * A record is appended after its datagrams arrived, give or take this between two good clocks.
   */
  private static final long CLOCK_TOLERANCE_MILLIS = 50;

  private static final long CLOCK_FAULT_MILLIS = 1000;
  private static final long CLOCK_REPORT_MILLIS = 60_000;

  private final IncidentReports reports;
  private final LogClock log = new LogClock();
  private final Map<Integer, BoardFeed> boards = new TreeMap<>();
  private final Map<Integer, HomeSubarray> subarrays = new TreeMap<>();
  private final ObservationLog observations;
  private final SubarrayGroups groups;
  private final Map<String, Integer> unknownIds = new HashMap<>();
  private long timestamp;

  /** What makes up for the steps back that the timestamps have taken. */
  private long setBackMillis;

  private long idleMillis;
  private long clockReportedMillis;

  public Engine(EngineSetup setup, Results results) {
    this(setup, results, null);
  }

  /** Goes on from a checkpoint, which may be of another setup. */
  Engine(EngineSetup setup, Results results, @Nullable VarintReader snapshot) {
    reports = new IncidentReports(results::incident);
    Periods periods = new Periods(setup);
    observations = new ObservationLog(setup, periods, reports);
    EngineContext context =
        new EngineContext(setup, results, reports, log, periods, observations, boards, subarrays);
    for (Telescope telescope : setup.array().telescopes()) {
      boolean guest = telescope.subarray() == EngineSetup.GUESTS;
      BoardQueue queue = new BoardQueue(telescope.id(), guest, log, reports);
      boards.put(telescope.id(), new BoardFeed(telescope, queue, reports));
      subarrays.computeIfAbsent(telescope.subarray(), id -> new HomeSubarray(id, context));
    }
    groups = new SubarrayGroups(context);
    Set<HomeSubarray> fresh = new LinkedHashSet<>(subarrays.values());
    if (snapshot != null) {
      restore(snapshot, context, fresh);
    }
    fresh.forEach(HomeSubarray::openFirst);
  }

  /** Each subarray's telescopes, in the order of their ids. */
  static Map<Integer, List<Telescope>> bySubarray(TelescopeArray array) {
    return array.telescopes().stream()
        .sorted(Comparator.comparingInt(Telescope::id))
        .collect(Collectors.groupingBy(Telescope::subarray, TreeMap::new, Collectors.toList()));
  }

  /**
   * Takes the log's next record, and returns whether any of its telescopes is known. The pointings
   * and observations that were published a second or more before its timestamp must have been
   * given.
   */
  public boolean take(LogEntry entry, long recordTimestamp) {
    setBackMillis += Math.max(0, timestamp - recordTimestamp);
    timestamp = recordTimestamp;
    idleMillis = 0;
    SessionId session = new SessionId(entry.session(), entry.receiver());
    log.saw(session, timestamp);
    int unknownId = unknownIn(entry.telescopes());
    boolean anyKnown = false;
    for (LogSegment segment : entry.segments()) {
      BoardFeed board = boards.get(segment.telescopeId());
      if (board != null) {
        board.queue.add(session, notAfterItsRecord(segment), unknownId);
        anyKnown = true;
      } else {
        reports.add(
            "rejected",
            0,
            0,
            "The app skips segments of the log: the array file has no telescope "
                + segment.telescopeId());
      }
    }
    work();
    return anyKnown;
  }

  /** A host clock that is ahead would take time on for all boards, and leave the others late. */
  private LogSegment notAfterItsRecord(LogSegment segment) {
    long aheadMillis = segment.arrivalMillis() - timestamp - setBackMillis;
    if (aheadMillis > CLOCK_FAULT_MILLIS
        && segment.hearsBoard()
        && Math.abs(timestamp - clockReportedMillis) >= CLOCK_REPORT_MILLIS) {
      clockReportedMillis = timestamp;
      reports.add(
          "host_clock",
          segment.telescopeId(),
          0,
          "its connector's host clock is "
              + aheadMillis
              + " ms ahead of the broker's, so the app goes by when records reach the broker. Synchronize the two hosts.");
    }
    return segment.later(Math.min(0, CLOCK_TOLERANCE_MILLIS - aheadMillis));
  }

  private int unknownIn(String telescopes) {
    if (unknownIds.size() > TelescopeArray.MAX_TELESCOPES) {
      unknownIds.clear();
    }
    return unknownIds.computeIfAbsent(
        telescopes, ids -> IdRanges.firstUnknown(ids, this::isInFile));
  }

  private boolean isInFile(int telescopeId) {
    BoardFeed board = boards.get(telescopeId);
    return board != null && board.inFile.subarray() != EngineSetup.GUESTS;
  }

  /**
   * Takes a pointing, with its record's timestamp.
   *
   * @throws ForeignRecordException if it makes no sense
   */
  public void pointing(Pointing pointing, long publishedMillis) {
    HomeSubarray subarray = subarrays.get(pointing.getSubarray());
    if (subarray == null) {
      throw new ForeignRecordException("the array file has no subarray " + pointing.getSubarray());
    }
    subarray.pointings.add(PointingEntry.of(pointing, publishedMillis));
    groups
        .mergeOf(subarray.id)
        .recordCame("a pointing", publishedMillis + PointingEntry.NOTICE_MILLIS);
  }

  /**
   * Takes an observation's start or stop, with its record's timestamp, and accepts or refuses it.
   */
  public void observation(Observation record, long publishedMillis) {
    ObservationLog.Change change = observations.add(new ObservationEntry(publishedMillis, record));
    if (change != null) {
      change
          .subarrays()
          .forEach(
              id -> groups.mergeOf(id).recordCame("an observation's record", change.dueMillis()));
    }
  }

  /** Says when an app started, and with which target. */
  void started(long startMillis, @Nullable Target target) {
    subarrays
        .values()
        .forEach(home -> home.pointings.add(PointingEntry.ofStart(startMillis, target)));
  }

  /** The telescopes of all accepted observations, by id. */
  Map<Integer, Telescope> observedTelescopes() {
    return observations.telescopes();
  }

  /** Says that the log has had no record for so much longer. */
  public void idle(long millis) {
    log.idle(millis);
    idleMillis += millis;
    work();
  }

  /** Decides all that is left, because no more records will come. */
  public void finish() {
    groups.merges().forEach(ArrivalMerge::endOfInput);
    work();
    reports.flush(timestamp + idleMillis, true);
  }

  private void work() {
    for (boolean worked = true; worked; ) {
      worked = groups.step();
    }
    reports.flush(timestamp + idleMillis, false);
  }

  /** Whether it has decided and reported all that has come. */
  public boolean isFinished() {
    return groups.merges().stream().allMatch(ArrivalMerge::isFinished) && reports.isEmpty();
  }

  /** The arrival time up to which every subarray that has had any input has been searched, or 0. */
  public long clockMillis() {
    return groups.merges().stream()
        .mapToLong(ArrivalMerge::clockMillis)
        .filter(millis -> millis != 0)
        .min()
        .orElse(0);
  }

  /** How many triggers are in slices that are not decided yet. */
  public long openTriggers() {
    return subarrays.values().stream()
        .flatMap(home -> home.pipelines.stream())
        .mapToLong(SubarrayPipeline::openTriggers)
        .sum();
  }

  /** How much of the heap the segments take that wait for another connector's. */
  long waitingBytes() {
    return groups.merges().stream().mapToLong(ArrivalMerge::waitingBytes).sum();
  }

  /** Writes all its state. What seldom changes comes first, and so keeps its place. */
  void checkpoint(VarintWriter snapshot) {
    observations.checkpoint(snapshot);
    writeSections(snapshot, subarrays, (home, out) -> home.pointings.checkpoint(out));
    log.checkpoint(
        snapshot.put(timestamp).put(setBackMillis).put(idleMillis).put(clockReportedMillis));
    reports.checkpoint(snapshot);
    writeSections(snapshot, boards, BoardFeed::checkpoint);
    writeSections(snapshot, subarrays, HomeSubarray::checkpoint);
    groups.checkpoint(snapshot);
  }

  private void restore(VarintReader snapshot, EngineContext context, Set<HomeSubarray> fresh) {
    List<Set<Integer>> joined = new ArrayList<>();
    observations.restore(snapshot, change -> joined.add(change.subarrays()));
    readSections(snapshot, subarrays, (home, in) -> home.pointings.restore(in));
    timestamp = snapshot.next();
    setBackMillis = snapshot.next();
    idleMillis = snapshot.next();
    clockReportedMillis = snapshot.next();
    log.restore(snapshot);
    reports.restore(snapshot);
    readSections(snapshot, boards, BoardFeed::restore);
    for (int count = snapshot.nextInt(); count > 0; count--) {
      int id = snapshot.nextInt();
      HomeSubarray.restore(id, new VarintReader(snapshot.nextBytes()), context);
      fresh.removeIf(home -> home.id == id);
    }
    groups.restore(snapshot, joined);
  }

  private static <T> void writeSections(
      VarintWriter snapshot, Map<Integer, T> owners, BiConsumer<T, VarintWriter> write) {
    VarintWriter section = new VarintWriter();
    snapshot.put(owners.size());
    owners.forEach(
        (id, owner) -> {
          write.accept(owner, section.clear());
          snapshot.put(id).putBytes(section);
        });
  }

  /** Passes over those of telescopes and subarrays that the array file no longer has. */
  private static <T> void readSections(
      VarintReader in, Map<Integer, T> owners, BiConsumer<T, VarintReader> read) {
    for (int count = in.nextInt(); count > 0; count--) {
      T owner = owners.get(in.nextInt());
      VarintReader section = new VarintReader(in.nextBytes());
      if (owner != null) {
        read.accept(owner, section);
      }
    }
  }
}
