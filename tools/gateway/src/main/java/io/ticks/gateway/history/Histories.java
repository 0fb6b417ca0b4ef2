package io.ticks.gateway.history;

import io.ticks.client.LoggedSegment;
import io.ticks.schemas.internal.codec.CameraVerdict;
import java.util.OptionalLong;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Hands the log's triggers and the verdicts to their telescopes' histories. */
public final class Histories {
  private final IntFunction<@Nullable TelescopeHistory> histories;
  private long readMillis;

  /** A telescope that has no history is passed over. */
  public Histories(IntFunction<@Nullable TelescopeHistory> histories) {
    this.histories = histories;
  }

  public void add(LoggedSegment logged, long nowMillis) {
    // After an outage of Kafka the timestamps come in a heap, and only arrivals show the rate.
    readMillis = Math.min(logged.timestampMillis(), logged.segment().arrivalMillis());
    TelescopeHistory history = histories.apply(logged.telescopeId());
    if (history == null) {
      return;
    }
    TriggerHistory triggers = history.triggers();
    triggers.start.segment(logged.segment(), logged.session());
    triggers.logged(readMillis);
    for (int i = 0; i < logged.size(); i++) {
      if (!logged.busy(i)) {
        triggers.add(
            logged.stampNanos(i), (int) logged.readoutCounter(i), logged.spi(i), nowMillis);
      }
    }
  }

  public void add(CameraVerdict verdict, long nowMillis) {
    TelescopeHistory history = histories.apply(verdict.telescopeId());
    if (history != null) {
      history.verdicts().add(new StretchVerdict(verdict), nowMillis);
    }
  }

  /** How far the log has been read, if at all. */
  public OptionalLong readMillis() {
    return readMillis == 0 ? OptionalLong.empty() : OptionalLong.of(readMillis);
  }
}
