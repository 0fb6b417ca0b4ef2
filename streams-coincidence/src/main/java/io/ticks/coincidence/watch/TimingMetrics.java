package io.ticks.coincidence.watch;

import io.ticks.metrics.Gauges;
import io.ticks.schemas.Summary;
import io.ticks.schemas.TelescopeSummary;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** A JMX bean for each telescope, with what proof has found of its timing. A standby has none. */
final class TimingMetrics {

  private final String applicationId;
  private final Map<Integer, TelescopeSummary> latest = new ConcurrentHashMap<>();
  private final Map<Integer, Integer> subarrays = new HashMap<>();
  private final Map<Integer, Gauges> beans = new HashMap<>();

  TimingMetrics(String applicationId) {
    this.applicationId = applicationId;
  }

  synchronized void summary(Summary summary) {

    // A telescope that an observation leaves out is in no summary, and in no doubt.
    Set<Integer> present =
        summary.getTelescopes().stream()
            .map(TelescopeSummary::getTelescopeId)
            .collect(Collectors.toSet());
    latest
        .keySet()
        .removeIf(
            id ->
                !present.contains(id) && Objects.equals(subarrays.get(id), summary.getSubarray()));
    for (TelescopeSummary telescope : summary.getTelescopes()) {
      subarrays.put(telescope.getTelescopeId(), summary.getSubarray());
      latest.put(telescope.getTelescopeId(), telescope);
      beans.computeIfAbsent(telescope.getTelescopeId(), this::register);
    }
  }

  synchronized void engineClosed() {
    beans.values().forEach(Gauges::close);
    beans.clear();
  }

  private Gauges register(int id) {
    return new Gauges()
        .add(
            "Unproven",
            "1 if showers do not confirm its timing, so that cameras keep all",
            gauge(id, t -> t.getUnproven().isEmpty() ? 0 : 1))
        .add(
            "FoundOffsetNs",
            "How late its stamps were found to be, or 0",
            gauge(id, t -> t.getFoundOffsetSeconds() * 1_000_000_000 + t.getFoundOffsetNs()))
        .add(
            "Repairable",
            "1 if a delay_ns would make up for that offset",
            gauge(id, t -> t.getRepairDelayNs() == null ? 0 : 1))
        .add(
            "RepairDelayNs",
            "That delay_ns, or 0",
            gauge(id, t -> Objects.requireNonNullElse(t.getRepairDelayNs(), 0L)))
        .register(
            "type=telescope,application=" + Gauges.quoted(applicationId) + ",telescope=" + id);
  }

  private LongSupplier gauge(int id, ToLongFunction<TelescopeSummary> value) {
    return () -> Optional.ofNullable(latest.get(id)).map(value::applyAsLong).orElse(0L);
  }
}
