package io.ticks.engine;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.merge.ArrivalMerge;
import io.ticks.engine.merge.MergedBoard;
import io.ticks.engine.merge.ReadProgress;
import io.ticks.engine.model.EngineStore;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Results;
import io.ticks.engine.model.Rule;
import io.ticks.engine.route.Packets;
import io.ticks.engine.route.Segment;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/**
 * Finds the coincidences and verdicts of one slice partition, from the routers' packets. All its
 * state is in memory; {@link #checkpoint} puts on the shelf what a successor needs.
 */
public final class Engine {
  /**
   * What an engine is told. It owns the slices whose index modulo {@code partitions} is its own.
   */
  public record Setup(
      TelescopeArray array, Rule rule, Policy policy, int partitions, int partition) {}

  private static final byte[] SNAPSHOT = EngineStore.Kind.SNAPSHOT.key(0, 0);

  private final Setup setup;
  private final EngineStore shelf;
  private final IncidentReports reports;
  private final ReadProgress horizon = new ReadProgress();
  private final Map<Integer, MergedBoard> boards = new TreeMap<>();
  private final Map<Integer, ArrivalMerge> merges = new TreeMap<>();
  private final VarintWriter snapshot = new VarintWriter();
  private final VarintWriter section = new VarintWriter();

  /** Continues from the shelf's checkpoint, if it has one. */
  public Engine(Setup setup, EngineStore shelf, Results results) {
    this.setup = setup;
    this.shelf = shelf;
    reports = new IncidentReports(results::incident);
    bySubarray(setup.array())
        .forEach(
            (id, telescopes) -> {
              List<MergedBoard> members =
                  telescopes.stream().map(telescope -> new MergedBoard(telescope, shelf)).toList();
              members.forEach(board -> boards.put(board.telescope.id(), board));
              merges.put(
                  id,
                  new ArrivalMerge(
                      new SubarrayPipeline(members, setup, shelf, results, reports), horizon));
            });
    byte[] saved = shelf.get(SNAPSHOT);
    if (saved != null) {
      restore(new VarintReader(saved));
    }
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
    Packets.requireVersion(in.next(), "A record of the app's repartition topic");
    while (in.remaining() > 0) {
      int tag = in.nextInt();
      switch (tag) {
        case Packets.TRIGGERS ->
            acceptTriggers(
                in.nextInt(), in.nextBoolean(), in.next(), in.next(), in.next(), in.nextBytes());
        case Packets.PROGRESS -> acceptProgress(in.nextInt(), in.nextBytes());
        case Packets.POINTING -> acceptPointing(in.nextInt(), in.nextBytes());
        case Packets.INPUT_READ -> horizon.inputRead(in.nextInt(), in.nextInt(), in.next());
        case Packets.POINTINGS_READ -> horizon.pointingsRead(in.next());
        default -> throw new IllegalStateException("a packet has the unknown tag " + tag);
      }
    }
  }

  // A packet from before the array file changed may name a telescope or subarray that has gone.

  private void acceptTriggers(
      int telescopeId, boolean batched, long session, long first, long end, byte[] rows) {
    MergedBoard board = boards.get(telescopeId);
    long repeated = board == null ? 0 : board.inbox.chunks(batched).add(session, first, end, rows);
    if (repeated > 0 && setup.partition() == 0) {
      reports.add(
          "duplicate",
          telescopeId,
          repeated,
          "the trigger topic holds records that were sent twice, or by a task that had been replaced. They make no coincidence.");
    }
  }

  private void acceptProgress(int telescopeId, byte[] bytes) {
    MergedBoard board = boards.get(telescopeId);
    if (board != null) {
      Segment segment = Segment.read(bytes);
      horizon.saw(segment.routedMillis());
      board.inbox.addSegment(segment);
    }
  }

  private void acceptPointing(int subarray, byte[] entry) {
    ArrivalMerge merge = merges.get(subarray);
    if (merge != null) {
      merge.subarray.pointings.add(entry);
    }
  }

  /** Does a little work, and returns false if there was none. Results do not depend on when. */
  public boolean step() {
    boolean worked = false;
    for (ArrivalMerge merge : merges.values()) {
      worked |= merge.step();
    }
    reports.flush(horizon.wallMillis(), false);
    return worked;
  }

  /** Decides all that is left, because no more packets will come. */
  public void finish() {
    stepUntilIdle();
    merges.values().forEach(ArrivalMerge::endOfInput);
    stepUntilIdle();
    reports.flush(horizon.wallMillis(), true);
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
    return merges.values().stream().mapToLong(ArrivalMerge::clockMillis).min().orElse(0);
  }

  /** How many triggers are in slices that are not decided yet. */
  public long openTriggers() {
    return merges.values().stream().mapToLong(merge -> merge.subarray.openTriggers()).sum();
  }

  /** Brings the shelf up to date. It is a stored format: a version, the boards, the subarrays. */
  public void checkpoint() {
    snapshot.clear().put(Packets.VERSION).put(setup.partitions());
    writeSections(boards, MergedBoard::checkpoint);
    writeSections(merges, ArrivalMerge::checkpoint);
    shelf.put(SNAPSHOT, snapshot.toArray());
  }

  private <T> void writeSections(Map<Integer, T> owners, BiConsumer<T, VarintWriter> write) {
    snapshot.put(owners.size());
    owners.forEach(
        (id, owner) -> {
          write.accept(owner, section.clear());
          snapshot.put(id).putBytes(section);
        });
  }

  private void restore(VarintReader in) {
    Packets.requireVersion(in.next(), "The app's state");
    int partitions = in.nextInt();
    if (partitions != setup.partitions()) {
      throw new IllegalStateException(
          "The app's state is of "
              + partitions
              + " slice partitions, not "
              + setup.partitions()
              + "; keep that number, or use a new application.id.");
    }
    readSections(in, boards, MergedBoard::restore);
    readSections(in, merges, ArrivalMerge::restore);
  }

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
