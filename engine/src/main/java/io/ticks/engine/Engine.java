package io.ticks.engine;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.health.BoardHealth;
import io.ticks.engine.merge.ArrivalMerge;
import io.ticks.engine.merge.MergedBoard;
import io.ticks.engine.merge.ReadProgress;
import io.ticks.engine.model.EngineSetup;
import io.ticks.engine.model.EngineStore;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.PacketSink;
import io.ticks.engine.model.Results;
import io.ticks.engine.route.Packets;
import io.ticks.engine.route.Segment;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/**
 * Finds the coincidences and verdicts of one slice partition, from the routers' packets. All its
 * state is in memory; {@link #checkpoint} puts in the store what a successor needs.
 */
public final class Engine {
  private record Board(MergedBoard merged, BoardHealth health) {
    void checkpoint(VarintWriter out) {
      merged.checkpoint(out, health::checkpoint);
    }

    void restore(VarintReader in) {
      merged.restore(in, health::restore);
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

  private static final byte[] SNAPSHOT = EngineStore.Kind.SNAPSHOT.key(0, 0);

  private final EngineSetup setup;
  private final EngineStore store;
  private final IncidentReports reports;
  private final ReadProgress read = new ReadProgress();
  private final Map<Integer, Board> boards = new TreeMap<>();
  private final Map<Integer, Subarray> subarrays = new TreeMap<>();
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
    bySubarray(setup.array())
        .forEach((id, telescopes) -> subarrays.put(id, assemble(telescopes, results, engines)));
    byte[] saved = store.get(SNAPSHOT);
    if (saved != null) {
      restore(new VarintReader(saved));
    }
  }

  private Subarray assemble(List<Telescope> telescopes, Results results, PacketSink engines) {
    SubarrayPipeline pipeline =
        new SubarrayPipeline(telescopes, setup, store, results, reports, engines);
    List<MergedBoard> members = new ArrayList<>();
    for (BoardHealth health : pipeline.health.boards()) {
      MergedBoard merged = new MergedBoard(health.telescope().id(), store);
      members.add(merged);
      boards.put(health.telescope().id(), new Board(merged, health));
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
    Packets.requireVersion(in.next(), "A record of the app's repartition topic");
    while (in.remaining() > 0) {
      int tag = in.nextInt();
      switch (tag) {
        case Packets.TRIGGERS ->
            acceptTriggers(
                in.nextInt(), in.nextBoolean(), in.next(), in.next(), in.next(), in.nextBytes());
        case Packets.PROGRESS -> acceptProgress(in.nextInt(), in.nextBytes());
        case Packets.POINTING -> acceptPointing(in.nextInt(), in.nextBytes());
        case Packets.INPUT_READ -> read.inputRead(in.nextInt(), in.nextInt(), in.next());
        case Packets.POINTINGS_READ -> read.pointingsRead(in.next());
        case Packets.DRAFTS -> acceptDrafts(in.nextInt(), in.nextInt(), in.nextBytes());
        default -> throw new IllegalStateException("a packet has the unknown tag " + tag);
      }
    }
  }

  // A packet from before the array file changed may name a telescope or subarray that has gone.

  private void acceptTriggers(
      int telescopeId, boolean batched, long session, long first, long end, byte[] rows) {
    Board board = boards.get(telescopeId);
    long repeated =
        board == null ? 0 : board.merged().queue.chunks(batched).add(session, first, end, rows);
    if (repeated > 0) {
      reports.addShared(
          "duplicate",
          telescopeId,
          repeated,
          "the trigger topic holds records that were sent twice, or by a task that had been replaced. They make no coincidence.");
    }
  }

  private void acceptProgress(int telescopeId, byte[] bytes) {
    Board board = boards.get(telescopeId);
    if (board != null) {
      Segment segment = Segment.read(bytes);
      read.saw(segment.routedMillis());
      board.merged().queue.addSegment(segment);
    }
  }

  private void acceptPointing(int id, byte[] entry) {
    Subarray subarray = subarrays.get(id);
    if (subarray != null) {
      subarray.pipeline().pointings.add(entry);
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
    subarrays.values().forEach(subarray -> subarray.merge().endOfInput());
    stepUntilIdle();
    reports.flush(read.wallMillis(), true);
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

  /** How many triggers are in slices that are not decided yet. */
  public long openTriggers() {
    return subarrays.values().stream().mapToLong(s -> s.pipeline().openTriggers()).sum();
  }

  /** Brings the store up to date. It is a stored format: a version, the boards, the subarrays. */
  public void checkpoint() {
    snapshot.clear().put(Packets.VERSION).put(setup.partitions());
    writeSections(boards, Board::checkpoint);
    writeSections(subarrays, Subarray::checkpoint);
    store.put(SNAPSHOT, snapshot.toArray());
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
    readSections(in, boards, Board::restore);
    readSections(in, subarrays, Subarray::restore);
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
