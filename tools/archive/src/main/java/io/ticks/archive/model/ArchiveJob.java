package io.ticks.archive.model;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.client.Cluster;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * What an archive is made from, and where.
 *
 * @param outside how each subarray is searched outside observations, if that is known
 */
public record ArchiveJob(Cluster cluster, Path directory, List<ObservationSettings> outside) {
  /** With the array and the settings that the app has. */
  public static ArchiveJob of(
      Cluster cluster, Path directory, TelescopeArray array, Rule rule, Policy policy) {
    List<ObservationSettings> outside = new ArrayList<>();
    array.telescopes().stream()
        .collect(Collectors.groupingBy(Telescope::subarray, TreeMap::new, Collectors.toList()))
        .forEach(
            (subarray, telescopes) ->
                outside.add(new ObservationSettings(0, 0, subarray, 0, telescopes, rule, policy)));
    return new ArchiveJob(cluster, directory, outside);
  }
}
