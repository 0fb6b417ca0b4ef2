package io.ticks.cli.internal.observe;

import io.ticks.schemas.Observation;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Fills a new start's record from an earlier one. */
final class LikeObservation {
  private static final List<String> TARGET =
      List.of(
          "altitude_degrees",
          "azimuth_degrees",
          "ra_degrees",
          "dec_degrees",
          "site_latitude_degrees",
          "site_longitude_degrees",
          "site_height_m");

  /** The record's fields that each option sets. */
  static final Map<String, List<String>> FIELDS =
      Map.ofEntries(
          Map.entry("--sb-id", List.of("sb_id")),
          Map.entry("--window", List.of("window_ns")),
          Map.entry("--min-telescopes", List.of("min_telescopes")),
          Map.entry("--min-per-type", List.of("min_per_type")),
          Map.entry("--exclude-classes", List.of("exclude_classes")),
          Map.entry("--pointing", TARGET),
          Map.entry("--track", TARGET),
          Map.entry("--max-lateness", List.of("max_lateness_ms")),
          Map.entry("--leave-after", List.of("leave_after_ms")),
          Map.entry("--muon-bit", List.of("muon_bit")),
          Map.entry("--trust-timing", List.of("trust_timing")),
          Map.entry("--no-trigger-types", List.of("trigger_types")),
          Map.entry("--sample-lone", List.of("sample_lone")));

  private LikeObservation() {}

  /** Gives {@code record} the earlier one's settings, but for the options that were given. */
  static Observation fill(Observation record, Observation earlier, Predicate<String> given) {
    List<String> own =
        FIELDS.entrySet().stream()
            .filter(option -> given.test(option.getKey()))
            .flatMap(option -> option.getValue().stream())
            .toList();
    FIELDS.values().stream()
        .flatMap(List::stream)
        .filter(field -> !own.contains(field))
        .forEach(field -> record.put(field, earlier.get(field)));
    return record;
  }
}
