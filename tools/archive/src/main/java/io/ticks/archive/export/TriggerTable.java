package io.ticks.archive.export;

import static io.ticks.archive.table.Column.Values.FEW;
import static io.ticks.archive.table.Column.Values.MANY;
import static io.ticks.archive.table.Column.Values.RISING;

import io.ticks.archive.export.CameraFacts.OpenVerdict;
import io.ticks.archive.export.TriggerFact.Listed;
import io.ticks.archive.export.TriggerFact.Recorded;
import io.ticks.archive.export.TriggerFact.Stamped;
import io.ticks.archive.model.RecordSink;
import io.ticks.archive.table.Column;
import io.ticks.archive.table.TableWriter;
import io.ticks.engine.model.EventIds;
import io.ticks.engine.model.Policy;
import io.ticks.protocol.TriggerClass;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes the rows of the table of triggers from facts that come in order, and makes an event of
 * each kept trigger that is in no coincidence.
 */
final class TriggerTable {
  static final List<Column> COLUMNS =
      List.of(
          new Column("tel_id", "uint16", FEW, "The telescope"),
          new Column("trigger_id", "uint64", MANY, "The board's count of read-out triggers"),
          new Column("trigger_type", "uint8", FEW, "0 calibration, 1 muon, 2 requested, 3 shower"),
          new Column("trigger_time_s", "uint32", FEW, "The raw stamp: seconds since 1970, TAI"),
          new Column(
              "trigger_time_qns", "uint32", RISING, "Quarter nanoseconds within that second"),
          new Column("readout_requested", "bool", FEW, "The camera was to keep it"),
          new Column("data_available", "bool", FEW, "The camera was not busy"),
          new Column(
              "hardware_stereo_trigger_mask", "uint16", FEW, "The SPI word less bits 7 and 15"),
          new Column("obs_id", "uint64", FEW, "The observation"),
          new Column("event_id", "uint64", MANY, "Its event, or 0"),
          new Column("verdict", "string", FEW, "Why it was kept, or else dropped or busy"),
          new Column("busy_counter", "uint32", MANY, "The board's count of busy triggers"),
          new Column("spi", "uint16", FEW, "The SPI word as it came"),
          new Column("time_valid", "bool", FEW, "The board was locked to White Rabbit time"));

  /** Those of triggers that were searched again. */
  static final List<Column> COLUMNS_AGAIN =
      Stream.concat(
              COLUMNS.stream(),
              Stream.of(
                  new Column(
                      "stored_event_id",
                      "uint64",
                      MANY,
                      "The event_id that it had in the night, or 0"),
                  new Column(
                      "image_stored", "bool", FEW, "The camera read it out and was to keep it")))
          .toList();

  private static final int CALIBRATION = 0;
  private static final int MUON = 1;
  private static final int REQUESTED = 2;
  private static final int SHOWER = 3;
  private static final int MASK_BITS = 0x7F7F;

  private final Map<Integer, CameraFacts> cameras = new HashMap<>();
  private final OwnIds ownIds;
  private final Policy policy;
  private final EventIds ids;
  private final List<String> reasons;
  private final boolean whole;
  private final @Nullable TableWriter rows;
  private final Consumer<EventPart> events;
  private final RecordSink listener;
  private final boolean keepsOwnIds;
  private @Nullable Stamped previous;

  /**
   * With no {@code rows}, it only makes the events. {@code listener} hears what became of each
   * trigger.
   */
  TriggerTable(
      ExportMetadata metadata,
      List<String> reasons,
      @Nullable TableWriter rows,
      Consumer<EventPart> events,
      RecordSink listener,
      boolean keepsOwnIds) {
    this.keepsOwnIds = keepsOwnIds;
    this.reasons = reasons;
    this.rows = rows;
    this.events = events;
    this.listener = listener;
    // Otherwise a trigger with no verdict may yet get one, or have had.
    whole = metadata.coverage().warnings().isEmpty();
    policy = metadata.settings().observation().policy();
    ids = metadata.settings().ids();
    ownIds = new OwnIds(metadata.settings());
  }

  void add(TriggerFact fact) {
    CameraFacts camera = cameras.computeIfAbsent(fact.telescopeId(), id -> new CameraFacts());
    camera.take(fact);
    // A receiver that lags very far can get a trigger past the reader a second time.
    if (fact instanceof Stamped trigger && !trigger.equals(previous)) {
      previous = trigger;
      Recorded recorded = camera.recorded();
      if (recorded == null) {
        judge(trigger, camera);
      } else {
        again(trigger, recorded, camera.coincidenceOf(trigger));
      }
    }
  }

  /**
   * The verdict is the night's. A trigger that had an id of its own keeps it, unless it has moved.
   */
  private void again(Stamped trigger, Recorded night, long coincidenceId) {
    long eventId = coincidenceId;
    if (eventId == 0 && night.kept() && night.eventId() != 0) {
      eventId =
          isOwn(night.eventId()) && keepsOwnIds
              ? night.eventId()
              : ownIds.of(trigger.telescopeId(), trigger.nanos());
    }
    cells(trigger, reasons.get(night.verdict()), night.kept(), eventId);
    if (rows != null) {
      rows.number(night.eventId()).flag(night.kept() && !trigger.busy()).endRow();
    }
  }

  private boolean isOwn(long eventId) {
    return eventId != 0 && (eventId - 1) % ids.perNanosecond() != 0;
  }

  private void judge(Stamped trigger, CameraFacts camera) {
    OpenVerdict verdict = camera.verdictOn(trigger);
    long coincidenceId = camera.coincidenceOf(trigger);
    long shift = verdict == null ? camera.idShiftNanos() : verdict.judged().idShiftNanos();
    Listed listed = verdict == null ? null : verdict.listed().get(trigger.counter());

    long keptId =
        coincidenceId != 0
            ? coincidenceId
            : ids.ofTrigger(trigger.telescopeId(), trigger.nanos() + shift);
    if (trigger.busy()) {
      write(trigger, "busy", false, coincidenceId);
    } else if (verdict == null) {
      write(trigger, "no_verdict", true, whole ? keptId : coincidenceId);
    } else if (listed != null) {
      write(trigger, reasons.get(listed.reason()), true, listed.eventId());
    } else if (verdict.judged().keepAll()) {
      write(trigger, "keep_all", true, keptId);
    } else {
      write(trigger, "dropped", false, coincidenceId);
    }
  }

  private void write(Stamped trigger, String verdict, boolean kept, long eventId) {
    cells(trigger, verdict, kept, eventId);
    if (rows != null) {
      rows.endRow();
    }
  }

  private void cells(Stamped trigger, String verdict, boolean kept, long eventId) {
    int type = type(trigger.spi());
    listener.decided(trigger.telescopeId(), trigger.nanos(), verdict);
    if (rows != null) {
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
          .flag(trigger.timeValid());
    }
    if (eventId != 0 && !kept && !trigger.busy()) {
      events.accept(EventPart.dropped(eventId, trigger.telescopeId(), trigger.counter()));
    } else if (isOwn(eventId)) {
      events.accept(
          new EventPart(
              eventId,
              ownIds.eventNanos(eventId, trigger.telescopeId(), trigger.nanos()),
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
      case PHYSICS, UNKNOWN -> policy.isMuon(spi) ? MUON : SHOWER;
    };
  }
}
