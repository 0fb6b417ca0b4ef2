package io.ticks.engine.route;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.PacketSink;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.Arrays;
import org.agrona.collections.Int2ObjectHashMap;

/**
 * Packs the records of one input partition into packets for the engines. A trigger goes to the
 * engines that own its slices, and all else to every engine. It keeps nothing past a {@link
 * #flush}.
 */
public final class Router {

  private static final int FULL_PACKET_BYTES = 128 << 10;
  private static final int FULL_CHUNK_TRIGGERS = 8192;
  private static final int MAX_OBSERVATION_BYTES = 512 << 10;

  /** One board's consecutive triggers that are not in a packet yet. */
  private final class Chunk {
    final Telescope telescope;
    final RowPacker[] packers = new RowPacker[packets.length];
    boolean batched;
    long session;
    long firstSequence;
    long endSequence;

    // The newest trigger, and the slices whose engines have it.
    long stampNanos;
    long counters;
    int info;
    long firstSlice;
    long lastSlice;

    Chunk(Telescope telescope) {
      this.telescope = telescope;
      Arrays.setAll(packers, partition -> new RowPacker());
    }
  }

  private final Slicing slicing;
  private final int index;
  private final PacketSink engines;
  private final VarintWriter[] packets;
  private final Int2ObjectHashMap<Chunk> chunks = new Int2ObjectHashMap<>();
  private final VarintWriter entry = new VarintWriter();

  /** Makes the router of the input partition {@code index}. */
  public Router(
      TelescopeArray array, Rule rule, int slicePartitions, int index, PacketSink engines) {
    this.slicing = Slicing.routed(array, rule, slicePartitions);
    this.index = index;
    this.engines = engines;
    packets = new VarintWriter[slicePartitions];
    Arrays.setAll(packets, partition -> new VarintWriter());
    array.telescopes().forEach(telescope -> chunks.put(telescope.id(), new Chunk(telescope)));
  }

  public boolean knows(int telescopeId) {
    return chunks.containsKey(telescopeId);
  }

  public boolean knowsSubarray(int subarray) {
    return chunks.values().stream().anyMatch(chunk -> chunk.telescope.subarray() == subarray);
  }

  /** Takes consecutive triggers of a known telescope. */
  public void triggers(
      int telescopeId, boolean batched, long session, long firstSequence, TriggerRows rows) {
    Chunk chunk = chunks.get(telescopeId);
    if (batched != chunk.batched
        || session != chunk.session
        || firstSequence != chunk.endSequence) {
      seal(chunk);
      chunk.batched = batched;
      chunk.session = session;
      chunk.firstSequence = firstSequence;
      chunk.endSequence = firstSequence;
    }
    for (int i = 0; i < rows.size(); i++) {
      long stamp = rows.stampNanos(i);
      if (packets.length == 1) {
        chunk.packers[0].add(chunk.endSequence, stamp, rows.counters(i), rows.info(i));
      } else {
        shareOut(chunk, stamp, rows.counters(i), rows.info(i));
      }
      if (++chunk.endSequence - chunk.firstSequence == FULL_CHUNK_TRIGGERS) {
        seal(chunk);
      }
    }
  }

  private void shareOut(Chunk chunk, long stampNanos, long counters, int info) {
    long delay = chunk.telescope.delayNanos();
    long firstSlice = slicing.firstSliceWith(stampNanos - delay);
    long lastSlice =
        Math.min(slicing.lastSliceWith(stampNanos - delay), firstSlice + packets.length - 1);
    if (chunk.endSequence > chunk.firstSequence
        && (firstSlice != chunk.firstSlice || lastSlice != chunk.lastSlice)) {
      shareNewestWithAll(chunk);
    }
    chunk.stampNanos = stampNanos;
    chunk.counters = counters;
    chunk.info = info;
    chunk.firstSlice = firstSlice;
    chunk.lastSlice = lastSlice;
    for (long slice = chunk.firstSlice; slice <= chunk.lastSlice; slice++) {
      chunk.packers[slicing.partitionOf(slice)].add(chunk.endSequence, stampNanos, counters, info);
    }
  }

  /**
   * A verdict starts where the board's previous one ended, so all engines need the last trigger
   * before a slice.
   */
  private void shareNewestWithAll(Chunk chunk) {
    for (long slice = chunk.lastSlice + 1; slice < chunk.firstSlice + packets.length; slice++) {
      chunk.packers[slicing.partitionOf(slice)].add(
          chunk.endSequence - 1, chunk.stampNanos, chunk.counters, chunk.info);
    }
  }

  public void progress(int telescopeId, RoutedProgress progress) {
    broadcast(Packets.PROGRESS, telescopeId, progress.write(entry.clear()));
  }

  public void pointing(int subarray, PointingEntry pointing) {
    broadcast(Packets.POINTING, subarray, pointing.write(entry.clear()));
  }

  /** Returns false, and sends nothing, if the record is larger than any that makes sense. */
  public boolean observation(ObservationEntry observation) {
    boolean fits = observation.write(entry.clear()).length() <= MAX_OBSERVATION_BYTES;
    for (int partition = 0; fits && partition < packets.length; partition++) {
      begin(partition, Packets.OBSERVATION).putBytes(entry);
    }
    return fits;
  }

  public void start(PointingEntry start) {
    chunks.values().stream()
        .mapToInt(chunk -> chunk.telescope.subarray())
        .distinct()
        .forEach(subarray -> pointing(subarray, start));
  }

  /** Says that all that this input partition held at that time has been given. */
  public void inputRead(int routers, long wallMillis) {
    chunks.values().forEach(this::seal);
    for (int partition = 0; partition < packets.length; partition++) {
      begin(partition, Packets.INPUT_READ).put(index).put(routers).put(wallMillis);
    }
  }

  /** Says that every pointing and observation published before that time has been given. */
  public void pointingsRead(long wallMillis) {
    for (int partition = 0; partition < packets.length; partition++) {
      begin(partition, Packets.POINTINGS_READ).put(wallMillis);
    }
  }

  /** Sends all that it holds. */
  public void flush() {
    chunks.values().forEach(this::seal);
    for (int partition = 0; partition < packets.length; partition++) {
      send(partition);
    }
  }

  public int index() {
    return index;
  }

  private void seal(Chunk chunk) {
    if (chunk.endSequence > chunk.firstSequence) {
      shareNewestWithAll(chunk);
      for (int partition = 0; partition < packets.length; partition++) {
        VarintWriter packet =
            begin(partition, Packets.TRIGGERS)
                .put(chunk.telescope.id())
                .put(chunk.batched)
                .put(chunk.session)
                .put(chunk.firstSequence)
                .put(chunk.endSequence);
        chunk.packers[partition].moveTo(packet);
        packet.put(index).put(slicing.sharing(chunk.telescope));
      }
      chunk.firstSequence = chunk.endSequence;
    }
  }

  private void broadcast(int tag, int owner, VarintWriter body) {
    for (int partition = 0; partition < packets.length; partition++) {
      begin(partition, tag).put(owner).putBytes(body);
    }
  }

  private VarintWriter begin(int partition, int tag) {
    VarintWriter packet = packets[partition];
    if (packet.length() >= FULL_PACKET_BYTES) {
      send(partition);
    }
    return (packet.length() == 0 ? packet.put(Packets.VERSION) : packet).put(tag);
  }

  private void send(int partition) {
    if (packets[partition].length() > 0) {
      byte[] packet = packets[partition].toArray();
      packets[partition].clear();
      engines.send(partition, packet);
    }
  }
}
