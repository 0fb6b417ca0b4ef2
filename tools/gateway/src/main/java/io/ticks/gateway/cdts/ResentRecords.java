package io.ticks.gateway.cdts;

import io.ticks.schemas.Trigger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;

/**
 * Knows the records that a connector has sent again, as it does when a broker has stored them and
 * gone before it could say so. Within a partition, a session's triggers otherwise only count up.
 */
final class ResentRecords {
  private record Series(TopicPartition partition, int telescopeId, String receiver, long session) {}

  private final Map<Series, Long> lastSequences = new HashMap<>();

  /** Takes one record's triggers, and says whether they have all been given before. */
  boolean isResent(TopicPartition partition, List<Trigger> triggers) {
    if (triggers.isEmpty()) {
      return false;
    }
    Trigger last = triggers.get(triggers.size() - 1);
    Series series =
        new Series(
            partition, last.getTelescopeId(), last.getReceiver().toString(), last.getSession());
    boolean resent = last.getSequence() <= lastSequences.getOrDefault(series, Long.MIN_VALUE);
    if (!resent) {
      lastSequences.put(series, last.getSequence());
    }
    return resent;
  }

  /** Forgets all, for a reader that goes back in order to send triggers again. */
  void clear() {
    lastSequences.clear();
  }
}
