package io.ticks.cli.internal.offline;

import io.ticks.archive.StoredExport;
import io.ticks.archive.model.SearchSettings;
import io.ticks.array.Target;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.capture.ReadListener;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.errors.InputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ParseResult;

/** An export's own settings, with those that the command line gives in their place. */
final class ExportOverrides {
  private final SearchSettings own;
  private final ParseResult given;

  ExportOverrides(SearchSettings own, ParseResult given) {
    this.own = own;
    this.given = given;
  }

  /** The export, if that is what the paths name. It says why one is not whole. */
  static Optional<StoredExport> open(List<Path> paths, ReadListener listener) {
    if (paths.stream().noneMatch(StoredExport::isExport)) {
      return Optional.empty();
    } else if (paths.size() > 1) {
      throw new InputException("an export is read by itself; name one folder, and no other file.");
    }
    StoredExport export = StoredExport.open(paths.get(0), listener);
    export.warnings().forEach(warning -> listener.say("warning: " + warning));
    return Optional.of(export);
  }

  /** A site file's defaults are for tonight, and do not override what an earlier night had. */
  boolean isGiven(String... flags) {
    return Stream.of(flags).anyMatch(given::hasMatchedOption);
  }

  boolean hasTarget() {
    return isGiven("--pointing", "--track");
  }

  /** The export's target, for a job that cannot follow published pointings. */
  @Nullable Target onlyTarget(ReadListener listener) {
    if (Set.copyOf(own.pointings().values()).size() > 1) {
      listener.say(
          "warning: the pointing changed during the export, and only the last is used; give --track or --pointing, or export a shorter span.");
    }
    return own.pointings().isEmpty()
        ? own.observation().rule().pointing()
        : own.pointings().lastEntry().getValue();
  }

  /**
   * The export's telescopes, with the array's delays, and its types and positions if it has any.
   */
  List<Telescope> telescopes(TelescopeArray array, ReadListener listener) {
    Map<Integer, Telescope> rows =
        array.telescopes().stream().collect(Collectors.toMap(Telescope::id, row -> row));
    boolean placed =
        rows.values().stream().anyMatch(row -> row.x() != 0 || row.y() != 0 || row.z() != 0);
    List<Telescope> telescopes = new ArrayList<>();
    for (Telescope old : own.observation().telescopes()) {
      Telescope row = rows.getOrDefault(old.id(), old);
      if (!rows.containsKey(old.id())) {
        listener.say(
            "warning: the array file lacks telescope "
                + old.id()
                + ", which keeps the export's delay and position.");
      }
      Telescope place = placed ? row : old;
      telescopes.add(
          old.withDelayNanos(row.delayNanos())
              .withPosition(place.x(), place.y(), place.z())
              .withName(
                  row.name().isEmpty() ? old.name() : row.name(),
                  row.type().isEmpty() ? old.type() : row.type()));
    }
    return telescopes;
  }

  SearchSettings settings(List<Telescope> telescopes, Rule flags, Policy flagged) {
    Rule rule = own.observation().rule();
    Policy policy = own.observation().policy();
    SearchSettings settings =
        own.with(
            telescopes,
            new Rule(
                (isGiven("--window") ? flags : rule).windowNanos(),
                (isGiven("--min-telescopes") ? flags : rule).minTelescopes(),
                (isGiven("--min-per-type") ? flags : rule).minPerType(),
                (isGiven("--exclude-classes") ? flags : rule).excludedClasses(),
                (hasTarget() ? flags : rule).pointing()),
            new Policy(
                policy.maxLatenessMillis(),
                policy.leaveAfterMillis(),
                (isGiven("--muon-bit") ? flagged : policy).muonBit(),
                policy.trustTiming(),
                (isGiven("--no-trigger-types", "--exclude-classes") ? flagged : policy)
                    .triggerTypes(),
                policy.sampleLone()));
    return hasTarget() ? settings.withoutPointings() : settings;
  }
}
