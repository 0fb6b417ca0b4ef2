package io.ticks.archive.export;

import io.ticks.archive.export.CameraFacts.OpenVerdict;
import io.ticks.archive.export.EcsvHeader.Column;
import io.ticks.archive.export.TriggerFact.Listed;
import io.ticks.archive.export.TriggerFact.Stamped;
import io.ticks.engine.model.EventIds;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.Policy;
import io.ticks.protocol.TriggerClass;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes the rows of {@code triggers.ecsv} from facts that come in order, and makes an event of
 * each kept trigger that is in no coincidence.
 */
final class TriggerTable {
  static final List<Column> COLUMNS =
      List.of(
          new Column("tel_id", "uint16", "The telescope"),
          new Column("trigger_id", "uint64", "The board's count of read-out triggers"),
          new Column("trigger_type", "uint8", "0 calibration, 1 muon, 2 requested, 3 shower"),
          new Column("trigger_time_s", "uint32", "The raw stamp: seconds since 1970, TAI"),
          new Column("trigger_time_qns", "uint32", "Quarter nanoseconds within that second"),
          new Column("readout_requested", "bool", "The camera was to keep it"),
          new Column("data_available", "bool", "The camera was not busy"),
          new Column("hardware_stereo_trigger_mask", "uint16", "The SPI word less bits 7 and 15"),
          new Column("obs_id", "uint64", "The observation"),
          new Column("event_id", "uint64", "Its event, or 0"),
          new Column("verdict", "string", "Why it was kept, or else dropped or busy"),
          new Column("busy_counter", "uint32", "The board's count of busy triggers"),
          new Column("spi", "uint16", "The SPI word as it came"),
          new Column("time_valid", "bool", "The board was locked to White Rabbit time"));

  private static final int CALIBRATION = 0;
  private static final int MUON = 1;
  private static final int REQUESTED = 2;
  private static final int SHOWER = 3;
  private static final int MASK_BITS = 0x7F7F;

  private final Map<Integer, CameraFacts> cameras = new HashMap<>();
  private final Map<Integer, Long> delaysNanos = new HashMap<>();
  private final Policy policy;
  private final EventIds ids;
  private final List<String> reasons;
  private final boolean whole;
  private final EcsvRows rows;
  private final Consumer<EventPart> events;
  private @Nullable Stamped previous;

  /**
   * Unless the records are {@code whole}, a trigger with no verdict may yet get one, or have had.
   */
  TriggerTable(
      ObservationSettings observation,
      List<String> reasons,
      boolean whole,
      EcsvRows rows,
      Consumer<EventPart> events) {
    this.reasons = reasons;
    this.whole = whole;
    this.rows = rows;
    this.events = events;
    policy = observation.policy();
    ids = EventIds.of(observation);
    observation.telescopes().forEach(one -> delaysNanos.put(one.id(), one.delayNanos()));
  }

  void add(TriggerFact fact) {
    CameraFacts camera = cameras.computeIfAbsent(fact.telescopeId(), id -> new CameraFacts());
    camera.take(fact);
    // A receiver that lags very far can get a trigger past the reader a second time.
    if (fact instanceof Stamped trigger && !trigger.equals(previous)) {
      previous = trigger;
      judge(trigger, camera.verdictOn(trigger), camera.coincidenceOf(trigger));
    }
  }

  private void judge(Stamped trigger, @Nullable OpenVerdict verdict, long coincidenceId) {
    Listed listed = verdict == null ? null : verdict.listed().get(trigger.counter());
    long ownId = ids.ofTrigger(trigger.telescopeId(), trigger.nanos());
    long keptId = coincidenceId != 0 ? coincidenceId : ownId;
    if (trigger.busy()) {
      write(trigger, "busy", false, coincidenceId, ownId);
    } else if (verdict == null) {
      write(trigger, "no_verdict", true, whole ? keptId : coincidenceId, ownId);
    } else if (listed != null) {
      write(trigger, reasons.get(listed.reason()), true, listed.eventId(), ownId);
    } else if (verdict.judged().keepAll()) {
      write(trigger, "keep_all", true, keptId, ownId);
    } else {
      write(trigger, "dropped", false, coincidenceId, ownId);
    }
  }

  private void write(Stamped trigger, String verdict, boolean kept, long eventId, long ownId) {
    int type = type(trigger.spi());
    rows.number(trigger.telescopeId())
        .number(Integer.toUnsignedLong(trigger.counter()))
        .number(type)
        .time(trigger.nanos())
        .flag(kept)
        .flag(!trigger.busy())
        .number(trigger.spi() == TriggerClass.SPI_TIMEOUT ? 0 : trigger.spi() & MASK_BITS)
        .number(ids.obsId())
        .number(eventId)
        .word(verdict)
        .number(Integer.toUnsignedLong(trigger.busyCounter()))
        .number(trigger.spi())
        .flag(trigger.timeValid())
        .endRow();
    if (eventId == ownId) {
      events.accept(
          new EventPart(
              eventId,
              trigger.nanos() - Objects.requireNonNull(delaysNanos.get(trigger.telescopeId())),
              type == REQUESTED ? EventPart.REQUESTED : EventPart.LOCAL,
              trigger.telescopeId(),
              trigger.counter(),
              false));
    }
  }

  private int type(int spi) {
    return switch (policy.triggerTypes() ? TriggerClass.of(spi) : TriggerClass.UNKNOWN) {
      case CALIBRATION, SINGLE_PE, PEDESTAL -> CALIBRATION;
      case SOFTWARE, SLOW_CONTROL -> REQUESTED;
      case PHYSICS, UNKNOWN ->
          spi != TriggerClass.SPI_TIMEOUT
                  && policy.muonBit().isPresent()
                  && (spi >> policy.muonBit().getAsInt() & 1) != 0
              ? MUON
              : SHOWER;
    };
  }
}
