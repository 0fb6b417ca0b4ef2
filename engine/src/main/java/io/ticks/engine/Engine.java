package io.ticks.engine;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.merge.ArrivalMerge;
import io.ticks.engine.merge.BoardQueue;
import io.ticks.engine.merge.MergedBoard;
import io.ticks.engine.merge.ReadProgress;
import io.ticks.engine.model.EngineSetup;
import io.ticks.engine.model.EngineStore;
import io.ticks.engine.model.EngineStore.Kind;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.PacketSink;
import io.ticks.engine.model.Results;
import io.ticks.engine.period.ObservationLog;
import io.ticks.engine.period.Periods;
import io.ticks.engine.route.Packets;
import io.ticks.engine.route.PointingEntry;
import io.ticks.engine.route.RoutedProgress;
import io.ticks.engine.route.RoutedTriggers;
import io.ticks.engine.route.Segment;
import io.ticks.engine.route.Slicing;
import io.ticks.engine.verdict.Verdicts;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/**
 * Finds the coincidences and verdicts of one slice partition, from the routers' packets. All its
 * state is in memory; {@link #checkpoint} puts in the store what a successor needs.
 */
public final class Engine {
  private static final Set<Kind> OF_TELESCOPES = EnumSet.of(Kind.SEGMENT, Kind.CHUNK);

  private final EngineSetup setup;
  private final EngineStore store;
  private final IncidentReports reports;
  private final ReadProgress read = new ReadProgress();
  private final Map<Integer, BoardFeed> boards = new TreeMap<>();
  private final Map<Integer, HomeSubarray> subarrays = new TreeMap<>();
  private final ObservationLog observations;
  private final SubarrayGroups groups;
  private final StoredSnapshot stored;

  /** What opening a checkpoint has left to write. A store may not be written while it opens. */
  private final List<Runnable> deferred = new ArrayList<>();

  private final VarintWriter snapshot = new VarintWriter();
  private final VarintWriter section = new VarintWriter();

  /** The only engine of an array, which has no others to send to. */
  public Engine(EngineSetup setup, EngineStore store, Results results) {
    this(
        setup,
        store,
        results,
        (partition, packet) -> {
          throw new IllegalStateException("one of several engines needs a way to reach the others");
        });
  }

  /** Continues from the store's checkpoint, if it has one. */
  public Engine(EngineSetup setup, EngineStore store, Results results, PacketSink engines) {
    this.setup = setup;
    this.store = store;
    reports = new IncidentReports(results::incident, setup.partition() == 0);
    Periods periods = new Periods(setup);
    observations = new ObservationLog(setup, periods, store, reports);
    EngineContext context =
        new EngineContext(
            setup, store, results, reports, read, periods, observations, boards, subarrays);
    Slicing routed = Slicing.routed(setup.array(), setup.rule(), setup.partitions());
    for (Telescope telescope : setup.array().telescopes()) {
      BoardQueue queue =
          new BoardQueue(telescope.id(), routed.sharing(telescope), store, read, reports);
      boards.put(telescope.id(), new BoardFeed(telescope, new MergedBoard(queue), reports));
      subarrays.computeIfAbsent(telescope.subarray(), id -> new HomeSubarray(id, context, engines));
    }
    stored = new StoredSnapshot(store);
    StoredSnapshot.Saved saved = stored.read();
    Set<Set<Integer>> joined = new LinkedHashSet<>();
    Set<HomeSubarray> fresh = new LinkedHashSet<>(subarrays.values());
    if (saved != null) {
      restore(
          saved.body(), saved.version(), change -> joined.add(change.subarrays()), fresh::remove);
    }
    fresh.forEach(HomeSubarray::openFirst);
    groups = new SubarrayGroups(context, joined);
  }

  /** Each subarray's telescopes, in the order of their ids. */
  static Map<Integer, List<Telescope>> bySubarray(TelescopeArray array) {
    return array.telescopes().stream()
        .sorted(Comparator.comparingInt(Telescope::id))
        .collect(groupingBy(Telescope::subarray, TreeMap::new, toList()));
  }

  /** Takes a router's packet. {@link #step} does the work that it makes possible. */
  public void accept(byte[] packet) {
    VarintReader in = new VarintReader(packet);
    runDeferred();
    int version = Packets.requireVersion(in.next(), "A record of the app's repartition topic");
    while (in.remaining() > 0) {
      int tag = in.nextInt();
      switch (tag) {
        case Packets.TRIGGERS -> acceptTriggers(in.nextInt(), RoutedTriggers.read(in, version));
        case Packets.PROGRESS -> acceptProgress(in.nextInt(), in.nextBytes(), version);
        case Packets.POINTING -> acceptPointing(in.nextInt(), in.nextBytes());
        case Packets.OBSERVATION -> acceptObservation(in.nextBytes());
        case Packets.INPUT_READ -> read.inputRead(in.nextInt(), in.nextInt(), in.next());
        case Packets.POINTINGS_READ -> read.pointingsRead(in.next());
        case Packets.DRAFTS -> acceptDrafts(in.nextInt(), in.nextInt(), in.nextBytes());
        default -> throw new IllegalStateException("a packet has the unknown tag " + tag);
      }
    }
  }

  // A packet from before the array file changed may name a telescope or subarray that has gone.

  private void acceptTriggers(int telescopeId, RoutedTriggers triggers) {
    BoardFeed board = boards.get(telescopeId);
    if (board != null) {
      board.merged.queue.addTriggers(triggers);
    }
  }

  private void acceptProgress(int telescopeId, byte[] bytes, int version) {
    RoutedProgress progress =
        version == 1
            ? new RoutedProgress(Segment.read(new VarintReader(bytes)))
            : RoutedProgress.read(bytes);
    Segment segment = progress.segment();
    read.routed(segment.router(), segment.routedMillis(), segment.arrivalMillis());
    BoardFeed board = boards.get(telescopeId);
    if (board != null) {
      groups.mergeOf(board.inFile.subarray()).add(board.merged, progress);
    }
  }

  private void acceptPointing(int id, byte[] entry) {
    HomeSubarray subarray = subarrays.get(id);
    if (subarray != null) {
      subarray.pointings.add(entry);
      PointingEntry pointing = PointingEntry.read(new VarintReader(entry));
      if (!pointing.isStart()) {
        groups
            .mergeOf(id)
            .recordCame("a pointing", pointing.publishedMillis() + PointingEntry.NOTICE_MILLIS);
      }
    }
  }

  private void acceptObservation(byte[] entry) {
    ObservationLog.Change change = observations.add(entry);
    if (change != null) {
      change
          .subarrays()
          .forEach(
              id -> groups.mergeOf(id).recordCame("an observation's record", change.dueMillis()));
    }
  }

  private void acceptDrafts(int id, int partition, byte[] part) {
    HomeSubarray subarray = subarrays.get(id);
    if (subarray != null) {
      subarray.verdicts.accept(partition, part);
    }
  }

  /** Does a little work, and returns false if there was none. Results do not depend on when. */
  public boolean step() {
    runDeferred();
    boolean worked = groups.step();
    worked |= decideRound();
    reports.flush(read.wallMillis(), false);
    return worked;
  }

  /** The earliest round goes first, so that a telescope that moves keeps its verdicts in order. */
  private boolean decideRound() {
    Verdicts earliest = null;
    long least = Long.MAX_VALUE;
    for (HomeSubarray subarray : subarrays.values()) {
      long round = subarray.verdicts.nextRound();
      if (round < least) {
        least = round;
        earliest = subarray.verdicts;
      }
    }
    if (earliest != null) {
      earliest.decideRound();
    }
    return earliest != null;
  }

  /** Decides all that is left, because no more packets will come. */
  public void finish() {
    stepUntilIdle();
    read.endOfInput();
    groups.merges().forEach(ArrivalMerge::endOfInput);
    stepUntilIdle();
    reports.flush(read.wallMillis(), true);
  }

  /** After {@link #finish}, whether it has also had the last drafts of the other engines. */
  public boolean hasAllDrafts() {
    return subarrays.values().stream().allMatch(s -> s.verdicts.hasLastRounds());
  }

  /** Does all the work that there is. */
  public void stepUntilIdle() {
    boolean worked = true;
    while (worked) {
      worked = step();
    }
  }

  /** The arrival time up to which every subarray has been searched, or 0. */
  public long clockMillis() {
    return groups.merges().stream().mapToLong(ArrivalMerge::clockMillis).min().orElse(0);
  }

  /**
   * Arrival times that all stand still only if work does, by the subarrays that share each. Their
   * connectors' clocks may differ, so compare a time only with earlier ones of the same subarrays.
   */
  public Map<Set<Integer>, Long> workedMillis() {
    return groups.workedMillis();
  }

  /** Whether all that the input topics held at this time of the app's clock has come. */
  public boolean hasRead(long wallMillis) {
    return read.allReadMillis() >= wallMillis;
  }

  /** How many triggers are in slices that are not decided yet. */
  public long openTriggers() {
    return subarrays.values().stream()
        .flatMap(s -> s.pipelines.stream())
        .mapToLong(SubarrayPipeline::openTriggers)
        .sum();
  }

  /**
   * Brings the store up to date. It is a stored format: the partitions, observations, boards and
   * subarrays.
   */
  public void checkpoint() {
    runDeferred();
    snapshot.clear().put(setup.partitions()).put(read.routers());
    observations.checkpoint(snapshot);
    groups.saveMerges();
    writeSections(boards, (board, out) -> board.merged.checkpoint(out, board.health::checkpoint));
    writeSections(subarrays, HomeSubarray::checkpoint);
    stored.write(snapshot);
  }

  private <T> void writeSections(Map<Integer, T> owners, BiConsumer<T, VarintWriter> write) {
    snapshot.put(owners.size());
    owners.forEach(
        (id, owner) -> {
          write.accept(owner, section.clear());
          snapshot.put(id).putBytes(section);
        });
  }

  private void restore(
      VarintReader in,
      int version,
      Consumer<ObservationLog.Change> applied,
      Consumer<HomeSubarray> restored) {
    int partitions = in.nextInt();
    if (partitions != setup.partitions()) {
      throw new IllegalStateException(
          "The app's state is of "
              + partitions
              + " slice partitions, not "
              + setup.partitions()
              + "; keep that number, or use a new application.id.");
    }
    read.expect(version == 1 ? 1 : in.nextInt());
    if (version > 1) {
      observations.restore(in, applied);
    }
    readSections(
        in,
        boards,
        (board, section) -> restoreBoard(board, section, version),
        id -> {
          OF_TELESCOPES.forEach(kind -> removeLater(kind, id));
          // Format 1 has a board's batches under the negative of its id.
          removeLater(Kind.CHUNK, -id);
        });
    readSections(
        in,
        subarrays,
        (subarray, section) -> {
          subarray.restore(section, version, deferred::add);
          restored.accept(subarray);
        },
        id ->
            EnumSet.allOf(Kind.class).stream()
                .filter(
                    kind ->
                        kind != Kind.SNAPSHOT
                            && kind != Kind.OBSERVATION
                            && !OF_TELESCOPES.contains(kind))
                .forEach(kind -> removeLater(kind, id)));
  }

  private void restoreBoard(BoardFeed board, VarintReader in, int version) {
    if (version == 1) {
      deferred.add(
          board.merged.restoreFormat1(
              in, health -> board.health.restoreFormat1(health, board.inFile.delayNanos()), store));
    } else {
      board.merged.restore(in, board.health::restore);
    }
  }

  private void removeLater(Kind kind, int owner) {
    deferred.add(() -> store.removeAll(kind.prefix(owner)));
  }

  private void runDeferred() {
    deferred.forEach(Runnable::run);
    deferred.clear();
  }

  /** {@code gone} takes the ids that the array file no longer has. */
  private static <T> void readSections(
      VarintReader in, Map<Integer, T> owners, BiConsumer<T, VarintReader> read, IntConsumer gone) {
    for (int count = in.nextInt(); count > 0; count--) {
      int id = in.nextInt();
      T owner = owners.get(id);
      VarintReader section = new VarintReader(in.nextBytes());
      if (owner != null) {
        read.accept(owner, section);
      } else {
        gone.accept(id);
      }
    }
  }
}
