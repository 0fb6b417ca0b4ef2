package io.ticks.archive.export;

import io.ticks.archive.export.TriggerFact.Judged;
import io.ticks.archive.export.TriggerFact.Listed;
import io.ticks.archive.export.TriggerFact.Member;
import io.ticks.archive.export.TriggerFact.Recorded;
import io.ticks.archive.export.TriggerFact.Stamped;
import io.ticks.archive.model.ExportFormat;
import io.ticks.archive.model.ExportRequest;
import io.ticks.archive.model.ObservationReport;
import io.ticks.archive.model.RecordSink;
import io.ticks.archive.model.RecordTimes;
import io.ticks.archive.model.ShowerCoincidences;
import io.ticks.archive.model.StepProgress;
import io.ticks.archive.model.StoredTrigger;
import io.ticks.archive.model.Stretch;
import io.ticks.archive.table.Column;
import io.ticks.archive.table.TableFiles;
import io.ticks.archive.table.TableWriter;
import io.ticks.engine.model.OfflineTrigger;
import io.ticks.engine.model.Policy;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.CoincidenceMember;
import io.ticks.schemas.KeptTrigger;
import io.ticks.schemas.Verdict;
import io.ticks.sorting.DiskSorter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.parquet.ParquetRuntimeException;

/** Sorts an observation's records on disk, and writes its two tables. */
public final class TableExport implements RecordSink, AutoCloseable {
  /** Which triggers to write. */
  public interface Wanted {
    boolean holds(int telescopeId, long stampNanos);
  }

  private static final int MAX_REASONS = 256;

  private final ExportFolder folder;
  private final Wanted wanted;
  private final DiskSorter<TriggerFact> facts;
  private final DiskSorter<EventPart> parts;
  private final List<String> reasons = new ArrayList<>(List.of("other"));
  private final Policy policy;
  private boolean keepsOwnIds = true;
  private long factCount;
  private long partCount;

  public TableExport(ExportFolder folder, Policy policy, Wanted wanted) {
    this.folder = folder;
    this.policy = policy;
    this.wanted = wanted;
    // The system's temporary folder is often small, or in memory.
    facts = new DiskSorter<>(TriggerFact.FORMAT, folder.path());
    parts = new DiskSorter<>(EventPart.FORMAT, folder.path());
  }

  /**
   * Says that the triggers are searched with other delays or pointing than gave them their own ids.
   */
  public void renewOwnIds() {
    keepsOwnIds = false;
  }

  @Override
  public void verdict(Verdict verdict) {
    Stretch stretch = RecordTimes.of(verdict);
    int id = verdict.getTelescopeId();
    add(
        new Judged(
            stretch.fromNanos(),
            id,
            (int) verdict.getFirstReadoutCounter(),
            stretch.toNanos(),
            verdict.getReadoutCount(),
            verdict.getKeepAll(),
            (int) verdict.getIdShiftNs()));
    for (KeptTrigger kept : verdict.getKeep()) {
      int reason = indexOf(kept.getReason().toString());
      add(
          new Listed(
              stretch.fromNanos(), id, (int) kept.getReadoutCounter(), kept.getEventId(), reason));
    }
  }

  private int indexOf(String reason) {
    int index = reasons.indexOf(reason);
    if (index < 0 && reasons.size() < MAX_REASONS && reason.matches("\\w+")) {
      reasons.add(reason);
      return reasons.size() - 1;
    }
    return Math.max(0, index);
  }

  @Override
  public void coincidence(Coincidence coincidence) {
    long eventId = coincidence.getEventId();
    boolean any = false;
    for (CoincidenceMember member : coincidence.getTriggers()) {
      long nanos = RecordTimes.of(member);
      if (wanted.holds(member.getTelescopeId(), nanos)) {
        any = true;
        add(new Member(nanos, member.getTelescopeId(), (int) member.getReadoutCounter(), eventId));
      }
    }
    if (any) {
      int type =
          ShowerCoincidences.isShower(coincidence, policy)
              ? EventPart.SUBARRAY
              : EventPart.REQUESTED;
      for (CoincidenceMember member : coincidence.getTriggers()) {
        add(
            new EventPart(
                eventId,
                RecordTimes.of(coincidence),
                type,
                member.getTelescopeId(),
                (int) member.getReadoutCounter(),
                member.getBusy()));
      }
    }
  }

  @Override
  public void trigger(int telescopeId, OfflineTrigger trigger) {
    if (wanted.holds(telescopeId, trigger.taiNanos())) {
      add(
          new Stamped(
              trigger.taiNanos(),
              telescopeId,
              (int) trigger.readoutCounter(),
              (int) trigger.busyCounter(),
              trigger.spi(),
              trigger.busy(),
              trigger.timeValid()));
    }
  }

  /** Takes a trigger of an earlier export, in place of its verdict and the trigger itself. */
  public void stored(StoredTrigger row) {
    OfflineTrigger trigger = row.trigger();
    add(
        new Recorded(
            trigger.taiNanos(),
            row.telescopeId(),
            (int) trigger.readoutCounter(),
            row.storedEventId(),
            indexOf(row.verdict()),
            row.kept()));
    trigger(row.telescopeId(), trigger);
  }

  private void add(TriggerFact fact) {
    factCount++;
    facts.add(fact);
  }

  private void add(EventPart part) {
    partCount++;
    parts.add(part);
  }

  /**
   * Writes the tables, which get their names only when both are whole.
   *
   * @param listener hears what became of each trigger
   */
  public void write(
      ExportRequest request,
      ExportMetadata metadata,
      ObservationReport report,
      RecordSink listener,
      Consumer<String> messages) {
    ExportFormat format = request.format();
    boolean eventsOnly = request.selection().eventsOnly();
    String triggersName = format.fileName(ExportFolder.TRIGGERS);
    String eventsName = format.fileName(ExportFolder.EVENTS);
    Map<String, Object> names = metadata.names(report);
    List<Column> columns =
        metadata.searchedAgain() ? TriggerTable.COLUMNS_AGAIN : TriggerTable.COLUMNS;
    try (PendingFile triggersFile = new PendingFile(folder.path().resolve(triggersName));
        PendingFile eventsFile = new PendingFile(folder.path().resolve(eventsName))) {
      long triggerCount;
      try (TableWriter rows =
          eventsOnly ? null : TableFiles.create(format, triggersFile.path(), columns, names)) {
        TriggerTable triggers =
            new TriggerTable(metadata, reasons, rows, this::add, listener, keepsOwnIds);
        drain(facts, new StepProgress("writing triggers", factCount, messages), triggers::add);
        triggerCount = rows == null ? 0 : rows.finish();
      } catch (UncheckedIOException | ParquetRuntimeException e) {
        throw triggersFile.failure(e);
      }
      facts.close();
      long eventCount;
      try (TableWriter rows =
          TableFiles.create(format, eventsFile.path(), EventTable.COLUMNS, names)) {
        EventTable events = new EventTable(metadata.settings().observation(), rows);
        drain(parts, new StepProgress("writing events", partCount, messages), events::add);
        events.finish();
        eventCount = rows.finish();
      } catch (UncheckedIOException | ParquetRuntimeException e) {
        throw eventsFile.failure(e);
      }
      eventsFile.sync();
      if (!eventsOnly) {
        triggersFile.sync();
      }
      folder.remove(ExportFolder.OBSERVATION);
      folder.remove(eventsName);
      if (eventsOnly) {
        folder.remove(triggersName);
      } else {
        triggersFile.publish();
        messages.accept(
            "wrote " + triggerCount + " triggers to " + folder.path().resolve(triggersName));
      }
      eventsFile.publish();
      messages.accept("wrote " + eventCount + " events to " + folder.path().resolve(eventsName));
    }
  }

  private static <T extends Comparable<T>> void drain(
      DiskSorter<T> sorter, StepProgress progress, Consumer<T> table) {
    sorter.drain(
        row -> {
          table.accept(row);
          progress.advance();
        });
  }

  @Override
  public void close() {
    facts.close();
    parts.close();
  }
}
