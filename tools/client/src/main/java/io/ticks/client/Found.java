package io.ticks.client;

import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;

/**
 * Where a search has found what it wanted.
 *
 * @param wanted offsets that hold it, with a margin of other records
 * @param skipped all the other offsets
 */
public record Found(
    Map<TopicPartition, List<OffsetRange>> wanted,
    Map<TopicPartition, List<OffsetRange>> skipped,
    Deleted deleted) {
  /** How much of it retention has deleted, from the best case to the worst. */
  public enum Deleted {
    NONE,
    PERHAPS,
    SOME
  }
}
