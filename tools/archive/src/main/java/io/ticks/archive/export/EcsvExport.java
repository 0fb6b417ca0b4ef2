package io.ticks.archive.export;

import io.ticks.archive.export.TriggerFact.Judged;
import io.ticks.archive.export.TriggerFact.Listed;
import io.ticks.archive.export.TriggerFact.Member;
import io.ticks.archive.export.TriggerFact.Stamped;
import io.ticks.archive.model.ObservationReport;
import io.ticks.archive.model.ObservationReport.Moment;
import io.ticks.archive.model.RecordSink;
import io.ticks.archive.model.RecordTimes;
import io.ticks.archive.model.StepProgress;
import io.ticks.archive.model.Stretch;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.CoincidenceMember;
import io.ticks.schemas.KeptTrigger;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.Verdict;
import io.ticks.sorting.DiskSorter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Sorts an observation's records on disk, and writes its two tables. */
public final class EcsvExport implements RecordSink, AutoCloseable {
  private static final int MAX_REASONS = 256;

  private final ObservationSettings observation;
  private final ExportFolder folder;
  private final DiskSorter<TriggerFact> facts;
  private final DiskSorter<EventPart> parts;
  private final List<String> reasons = new ArrayList<>(List.of("other"));
  private long factCount;
  private long partCount;

  public EcsvExport(ObservationSettings observation, ExportFolder folder) {
    this.observation = observation;
    this.folder = folder;
    // The system's temporary folder is often small, or in memory.
    facts = new DiskSorter<>(TriggerFact.FORMAT, folder.path());
    parts = new DiskSorter<>(EventPart.FORMAT, folder.path());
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
            verdict.getKeepAll()));
    for (KeptTrigger kept : verdict.getKeep()) {
      int reason = indexOf(kept.getReason().toString());
      add(
          new Listed(
              stretch.fromNanos(), id, (int) kept.getReadoutCounter(), kept.getEventId(), reason));
    }
  }

  private int indexOf(String reason) {
    if (!reasons.contains(reason) && reasons.size() < MAX_REASONS && reason.matches("\\w+")) {
      reasons.add(reason);
    }
    return Math.max(0, reasons.indexOf(reason));
  }

  @Override
  public void coincidence(Coincidence coincidence) {
    long eventId = coincidence.getEventId();
    long nanos = RecordTimes.of(coincidence);
    for (CoincidenceMember member : coincidence.getTriggers()) {
      int id = member.getTelescopeId();
      int counter = (int) member.getReadoutCounter();
      add(new Member(RecordTimes.of(member), id, counter, eventId));
      add(new EventPart(eventId, nanos, EventPart.SUBARRAY, id, counter, member.getBusy()));
    }
  }

  @Override
  public void trigger(Trigger trigger) {
    add(
        new Stamped(
            RecordTimes.of(trigger),
            trigger.getTelescopeId(),
            (int) trigger.getReadoutCounter(),
            (int) trigger.getBusyCounter(),
            trigger.getSpi(),
            trigger.getBusy(),
            trigger.getTimeValid()));
  }

  private void add(TriggerFact fact) {
    factCount++;
    facts.add(fact);
  }

  private void add(EventPart part) {
    partCount++;
    parts.add(part);
  }

  /** Writes both files, which get their names only when both are whole. */
  public void write(ObservationReport report, Consumer<String> messages) {
    Map<String, Object> metadata = metadata(report);
    Path triggersPath = folder.triggers();
    Path eventsPath = folder.events();
    try (PendingFile triggersFile = new PendingFile(triggersPath);
        PendingFile eventsFile = new PendingFile(eventsPath)) {
      EcsvRows rows = new EcsvRows(triggersFile, EcsvHeader.of(TriggerTable.COLUMNS, metadata));
      TriggerTable triggers =
          new TriggerTable(observation, reasons, report.warnings().isEmpty(), rows, this::add);
      drain(facts, new StepProgress("writing triggers", factCount, messages), triggers::add);
      facts.close();
      long triggerCount = rows.finish();
      EventTable events =
          new EventTable(
              observation, new EcsvRows(eventsFile, EcsvHeader.of(EventTable.COLUMNS, metadata)));
      drain(parts, new StepProgress("writing events", partCount, messages), events::add);
      long eventCount = events.finish();
      folder.removeEvents();
      triggersFile.publish();
      eventsFile.publish();
      messages.accept("wrote " + triggerCount + " triggers to " + triggersPath);
      messages.accept("wrote " + eventCount + " events to " + eventsPath);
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

  private static Map<String, Object> metadata(ObservationReport report) {
    Map<String, Object> metadata = new LinkedHashMap<>();
    metadata.put("obs_id", report.obsId());
    metadata.put("sb_id", report.sbId());
    metadata.put("subarray", report.subarray());
    metadata.put("finished", report.finished());
    metadata.put("partly_expired", report.partlyExpired());
    metadata.put("warnings", report.warnings());
    metadata.put("time_scale", "TAI");
    put(metadata, "start", report.start());
    Moment end = report.end();
    if (end != null) {
      put(metadata, "end", end);
    }
    metadata.put("elapsed_ns", report.total().elapsedNs());
    metadata.put("live_ns", report.total().liveNs());
    metadata.putAll(report.settings());
    return metadata;
  }

  private static void put(Map<String, Object> metadata, String name, Moment moment) {
    metadata.put(name + "_time_s", moment.taiSeconds());
    metadata.put(name + "_time_qns", 4L * moment.nanoseconds());
    metadata.put(name + "_utc", moment.utc());
  }

  @Override
  public void close() {
    facts.close();
    parts.close();
  }
}
