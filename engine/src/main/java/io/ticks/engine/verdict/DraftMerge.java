package io.ticks.engine.verdict;

import io.ticks.engine.model.EngineStore;
import io.ticks.engine.state.Fields;
import io.ticks.engine.state.StoredQueue;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Brings together the drafts of several engines. Each engine sends a round at every step of its
 * merge, so the rounds come out as one engine would have made them, however they arrive.
 */
final class DraftMerge {
  /** A longer round is sent in parts, so that each fits in a record. */
  private static final int PART_BYTES = 256 << 10;

  /**
   * The slices that were closed at one arrival time.
   *
   * @param last whether nothing more is expected
   */
  record Round(long nowMillis, boolean last, List<PeriodDraft> drafts) {
    /** Its parts: the step, whether more parts follow, and bytes. This is a stored format. */
    List<byte[]> parts() {
      VarintWriter out = new VarintWriter();
      Fields.putList(out, drafts, PeriodDraft::write);
      List<byte[]> parts = new ArrayList<>();
      for (int from = 0; from < out.length(); from += PART_BYTES) {
        int to = Math.min(out.length(), from + PART_BYTES);
        parts.add(
            new VarintWriter()
                .put(2 * nowMillis + (last ? 1 : 0))
                .put(to < out.length())
                .putBytes(Arrays.copyOfRange(out.bytes(), from, to), to - from)
                .toArray());
      }
      return parts;
    }
  }

  private final List<StoredQueue> queues = new ArrayList<>();

  /** For each engine, the step of the newest round that has come whole. */
  private final long[] steps;

  DraftMerge(int partitions, EngineStore store, int subarray) {
    steps = new long[partitions];
    for (int partition = 0; partition < partitions; partition++) {
      queues.add(new StoredQueue(store, EngineStore.Kind.DRAFTS, subarray, (long) partition << 48));
    }
  }

  void add(int partition, byte[] part) {
    queues.get(partition).add(part);
    VarintReader in = new VarintReader(part);
    long step = in.next();
    steps[partition] = in.nextBoolean() ? Math.min(steps[partition], step - 1) : step;
  }

  /** The step of the next round, or {@link Long#MAX_VALUE} if some engine has not got that far. */
  long nextStep() {
    long step = queues.stream().mapToLong(DraftMerge::firstStep).min().orElseThrow();
    return step > Arrays.stream(steps).min().orElseThrow() ? Long.MAX_VALUE : step;
  }

  /** The next round, or null if some engine has not got that far. */
  @Nullable Round next() {
    long step = nextStep();
    if (step == Long.MAX_VALUE) {
      return null;
    }
    List<PeriodDraft> drafts = new ArrayList<>();
    for (StoredQueue queue : queues) {
      VarintWriter whole = new VarintWriter();
      for (boolean more = firstStep(queue) == step; more; queue.removeFirst()) {
        VarintReader in = new VarintReader(queue.first());
        in.skip(1);
        more = in.nextBoolean();
        byte[] bytes = in.nextBytes();
        whole.putRaw(bytes, bytes.length);
      }
      if (whole.length() > 0) {
        drafts.addAll(Fields.list(new VarintReader(whole.toArray()), PeriodDraft::read));
      }
    }
    drafts.sort(PeriodDraft.IN_TIME);
    return new Round(step / 2, step % 2 == 1, drafts);
  }

  boolean hasLastRounds() {
    return Arrays.stream(steps).allMatch(step -> step == 0 || step % 2 == 1);
  }

  private static long firstStep(StoredQueue queue) {
    return queue.isEmpty() ? Long.MAX_VALUE : new VarintReader(queue.first()).next();
  }

  void checkpoint(VarintWriter snapshot) {
    for (int partition = 0; partition < steps.length; partition++) {
      queues.get(partition).checkpoint(snapshot.put(steps[partition]));
    }
  }

  void restore(VarintReader snapshot) {
    for (int partition = 0; partition < steps.length; partition++) {
      steps[partition] = snapshot.next();
      queues.get(partition).restore(snapshot);
    }
  }
}
