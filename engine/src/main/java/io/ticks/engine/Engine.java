package io.ticks.engine;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.health.BoardHealth;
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
import io.ticks.engine.route.Packets;
import io.ticks.engine.route.PointingEntry;
import io.ticks.engine.route.RoutedProgress;
import io.ticks.engine.route.RoutedTriggers;
import io.ticks.engine.route.Segment;
import io.ticks.engine.route.Slicing;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;

/**
 * Finds the coincidences and verdicts of one slice partition, from the routers' packets. All its
 * state is in memory; {@link #checkpoint} puts in the store what a successor needs.
 */
public final class Engine {
  private record Board(MergedBoard merged, BoardHealth health, int subarray) {
    void checkpoint(VarintWriter out) {
      merged.checkpoint(out, health::checkpoint);
    }
  }

  private record Subarray(ArrivalMerge merge, SubarrayPipeline pipeline) {
    void checkpoint(VarintWriter out) {
      merge.checkpoint(out);
      pipeline.checkpoint(out);
    }

    void restore(VarintReader in) {
      merge.restore(in);
      pipeline.restore(in, merge.clockMillis());
    }
  }

  private static final Set<Kind> OF_TELESCOPES = EnumSet.of(Kind.SEGMENT, Kind.CHUNK);

  private final EngineSetup setup;
  private final EngineStore store;
  private final Slicing slicing;
  private final IncidentReports reports;
  private final ReadProgress read = new ReadProgress();
  private final Map<Integer, Board> boards = new TreeMap<>();
  private final Map<Integer, Subarray> subarrays = new TreeMap<>();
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
    slicing = Slicing.of(setup.array(), setup.rule(), setup.partitions());
    reports = new IncidentReports(results::incident, setup.partition() == 0);
    bySubarray(setup.array())
        .forEach((id, telescopes) -> subarrays.put(id, assemble(telescopes, results, engines)));
    stored = new StoredSnapshot(store);
    StoredSnapshot.Saved saved = stored.read();
    if (saved != null) {
      restore(saved.body(), saved.version());
    }
  }

  private Subarray assemble(List<Telescope> telescopes, Results results, PacketSink engines) {
    SubarrayPipeline pipeline =
        new SubarrayPipeline(telescopes, setup, store, results, reports, engines);
    List<MergedBoard> members = new ArrayList<>();
    for (BoardHealth health : pipeline.health.boards()) {
      Telescope telescope = health.telescope();
      MergedBoard merged =
          new MergedBoard(
              new BoardQueue(telescope.id(), slicing.sharing(telescope), store, read, reports));
      members.add(merged);
      boards.put(telescope.id(), new Board(merged, health, telescope.subarray()));
    }
    return new Subarray(
        new ArrivalMerge(members, pipeline, read, reports, pipeline.health.graceMillis()),
        pipeline);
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
        case Packets.INPUT_READ -> read.inputRead(in.nextInt(), in.nextInt(), in.next());
        case Packets.POINTINGS_READ -> read.pointingsRead(in.next());
        case Packets.DRAFTS -> acceptDrafts(in.nextInt(), in.nextInt(), in.nextBytes());
        default -> throw new IllegalStateException("a packet has the unknown tag " + tag);
      }
    }
  }

  // A packet from before the array file changed may name a telescope or subarray that has gone.

  private void acceptTriggers(int telescopeId, RoutedTriggers triggers) {
    Board board = boards.get(telescopeId);
    if (board != null) {
      board.merged().queue.addTriggers(triggers);
    }
  }

  private void acceptProgress(int telescopeId, byte[] bytes, int version) {
    RoutedProgress progress =
        version == 1
            ? new RoutedProgress(Segment.read(new VarintReader(bytes)))
            : RoutedProgress.read(bytes);
    Segment segment = progress.segment();
    read.routed(segment.router(), segment.routedMillis(), segment.arrivalMillis());
    Board board = boards.get(telescopeId);
    if (board != null) {
      Objects.requireNonNull(subarrays.get(board.subarray())).merge().add(board.merged(), progress);
    }
  }

  private void acceptPointing(int id, byte[] entry) {
    Subarray subarray = subarrays.get(id);
    if (subarray != null) {
      subarray.pipeline().pointings.add(entry);
      subarray.merge().pointingCame(PointingEntry.read(new VarintReader(entry)));
    }
  }

  private void acceptDrafts(int id, int partition, byte[] part) {
    Subarray subarray = subarrays.get(id);
    if (subarray != null) {
      subarray.pipeline().verdicts.accept(partition, part);
    }
  }

  /** Does a little work, and returns false if there was none. Results do not depend on when. */
  public boolean step() {
    runDeferred();
    boolean worked = false;
    for (Subarray subarray : subarrays.values()) {
      worked |= subarray.merge().step();
      worked |= subarray.pipeline().verdicts.step();
    }
    reports.flush(read.wallMillis(), false);
    return worked;
  }

  /** Decides all that is left, because no more packets will come. */
  public void finish() {
    stepUntilIdle();
    read.endOfInput();
    subarrays.values().forEach(subarray -> subarray.merge().endOfInput());
    stepUntilIdle();
    reports.flush(read.wallMillis(), true);
  }

  /** After {@link #finish}, whether it has also had the last drafts of the other engines. */
  public boolean hasAllDrafts() {
    return subarrays.values().stream().allMatch(s -> s.pipeline().verdicts.hasLastRounds());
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
    return subarrays.values().stream().mapToLong(s -> s.merge().clockMillis()).min().orElse(0);
  }

  /**
   * An arrival time that stands still only if work does: that of the slowest subarray for which
   * progress waits, or else of the fastest.
   */
  public long workedMillis() {
    List<ArrivalMerge> merges = subarrays.values().stream().map(Subarray::merge).toList();
    return merges.stream()
        .filter(ArrivalMerge::isBehind)
        .mapToLong(ArrivalMerge::workedMillis)
        .min()
        .orElseGet(() -> merges.stream().mapToLong(ArrivalMerge::workedMillis).max().orElse(0));
  }

  /** Whether all that the input topics held at this time of the app's clock has come. */
  public boolean hasRead(long wallMillis) {
    return read.allReadMillis() >= wallMillis;
  }

  /** How many triggers are in slices that are not decided yet. */
  public long openTriggers() {
    return subarrays.values().stream().mapToLong(s -> s.pipeline().openTriggers()).sum();
  }

  /** Brings the store up to date. It is a stored format: the partitions, boards and subarrays. */
  public void checkpoint() {
    runDeferred();
    snapshot.clear().put(setup.partitions()).put(read.routers());
    writeSections(boards, Board::checkpoint);
    writeSections(subarrays, Subarray::checkpoint);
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

  private void restore(VarintReader in, int version) {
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
        Subarray::restore,
        id ->
            EnumSet.allOf(Kind.class).stream()
                .filter(kind -> kind != Kind.SNAPSHOT && !OF_TELESCOPES.contains(kind))
                .forEach(kind -> removeLater(kind, id)));
  }

  private void restoreBoard(Board board, VarintReader in, int version) {
    if (version == 1) {
      deferred.add(board.merged().restoreFormat1(in, board.health()::restore, store));
    } else {
      board.merged().restore(in, board.health()::restore);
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
