package io.ticks.cli.internal.cluster;

import io.ticks.cli.internal.StopSignal;
import io.ticks.cli.internal.option.TaiText;
import io.ticks.cli.internal.print.RecordPrinter;
import io.ticks.client.Cluster;
import io.ticks.client.ObservationReader;
import io.ticks.client.RecordFilter;
import io.ticks.client.RecordKind;
import io.ticks.client.SelectionReader;
import io.ticks.engine.model.ScheduledObservation;
import io.ticks.errors.InputException;
import io.ticks.protocol.LeapSeconds;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options with which {@code tail} selects records, and prints them in order of time. */
final class TailSelection {
  private static final Duration LOOK_EVERY = Duration.ofMillis(200);
  private static final int MAX_TELESCOPE_ID = 65_535;

  @Option(names = "--since", paramLabel = "TIME", description = "Only records from this time on.")
  private @Nullable String since;

  @Option(
      names = "--until",
      paramLabel = "TIME",
      description = "Only records before this time, at which it ends.")
  private @Nullable String until;

  @Option(
      names = "--telescopes",
      paramLabel = "ID",
      split = ",",
      description = "Only records that concern one of these telescopes.")
  private Set<Integer> telescopeIds = new HashSet<>();

  @Option(
      names = "--obs-id",
      paramLabel = "N",
      description = "Only this observation's records. It ends with the observation.")
  private @Nullable Long obsId;

  private long sinceNanos;
  private long untilNanos = Long.MAX_VALUE;

  boolean isGiven() {
    return namesTime() || !telescopeIds.isEmpty();
  }

  private boolean namesTime() {
    return since != null || until != null || obsId != null;
  }

  /** Reads the options, and refuses those that can select nothing. */
  void check(RecordKind kind) {
    LeapSeconds leapSeconds = LeapSeconds.system();
    sinceNanos = since == null ? 0 : TaiText.nanos("--since", since, leapSeconds);
    untilNanos = until == null ? Long.MAX_VALUE : TaiText.nanos("--until", until, leapSeconds);
    if (untilNanos <= sinceNanos) {
      throw new InputException("--until is not after --since; give a later time.");
    }
    if (!telescopeIds.isEmpty() && !RecordFilter.namesTelescopes(kind)) {
      throw new InputException(
          "records of " + kind + " name no telescope; leave out --telescopes.");
    }
    for (int id : telescopeIds) {
      if (id < 1 || id > MAX_TELESCOPE_ID) {
        throw new InputException("--telescopes has " + id + "; give ids from 1 to 65535.");
      }
    }
  }

  /** What {@code tail} was told besides, and where its output goes. */
  record Run(
      Cluster cluster,
      RecordKind kind,
      boolean fromBeginning,
      @Nullable Duration idleExit,
      Supplier<RecordPrinter> printer,
      Consumer<String> messages,
      StopSignal stop) {}

  void print(Run run) throws InterruptedException {
    try (ObservationReader observations =
        obsId == null
            ? null
            : ObservationReader.open(run.cluster(), Optional.empty(), run.messages())) {
      RecordFilter filter = filter(run.kind(), observations);
      try (RecordPrinter printer = run.printer().get();
          SelectionReader reader =
              new SelectionReader(run.cluster(), run.kind(), printer::print, run.messages())) {
        run.stop().onRequest(reader::stopWaiting);
        boolean over = reader.isOver(filter);
        if (!reader.hasTopic()) {
          String missing = TailCommand.noTopic(run.cluster(), run.kind());
          if (over) {
            throw new InputException(missing + "; check --topic-prefix.");
          }
          run.messages().accept(missing + TailCommand.WAITING);
        }
        if (namesTime() || run.fromBeginning()) {
          reader.readHeld(filter, run.stop()::requested);
        }
        for (long cameNanos = System.nanoTime(); !over && !run.stop().requested(); ) {
          printer.flush();
          Thread.sleep(LOOK_EVERY.toMillis());
          filter = filter(run.kind(), observations);
          over = reader.isOver(filter);
          cameNanos = reader.readNew(filter) ? System.nanoTime() : cameNanos;
          over |=
              run.idleExit() != null && System.nanoTime() - cameNanos >= run.idleExit().toNanos();
        }
        reader.finish();
      }
    }
  }

  /** It changes when the observation is given an end. */
  private RecordFilter filter(RecordKind kind, @Nullable ObservationReader observations)
      throws InterruptedException {
    ScheduledObservation observation = null;
    if (observations != null && obsId != null) {
      observations.poll(Duration.ZERO);
      observation =
          observations
              .observations()
              .byId(obsId)
              .orElseThrow(
                  () ->
                      new InputException(
                          "there is no observation " + obsId + "; see 'ticks observe list'."));
    }
    return new RecordFilter(kind, sinceNanos, untilNanos, telescopeIds, observation);
  }
}
