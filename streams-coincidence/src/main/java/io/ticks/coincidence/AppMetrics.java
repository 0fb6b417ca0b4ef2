package io.ticks.coincidence;

import io.ticks.metrics.Gauges;
import io.ticks.schemas.Summary;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import java.util.function.ToDoubleFunction;

/**
 * The JMX bean of one instance of the app. Its counts include work that a failed task did twice.
 */
final class AppMetrics {
  private record EngineState(long clockMillis, long latencyMillis, long openTriggers) {}

  final LongAdder triggers = new LongAdder();
  final LongAdder coincidences = new LongAdder();
  final LongAdder verdicts = new LongAdder();
  final LongAdder keepAllVerdicts = new LongAdder();
  final LongAdder incidents = new LongAdder();
  final LongAdder skippedRecords = new LongAdder();

  volatile long stalledMillis;
  volatile long topicProblems;

  private final Map<Integer, EngineState> engines = new ConcurrentHashMap<>();
  private final Map<List<Integer>, Summary> summaries = new ConcurrentHashMap<>();

  private final TimingMetrics timing;

  AppMetrics(String applicationId) {
    timing = new TimingMetrics(applicationId);
  }

  Gauges register(String applicationId, LongSupplier running, LongSupplier lagRecords) {
    return new Gauges()
        .add("Running", "1 while the app is running and not rebalancing", running)
        .add("TriggersTotal", "Triggers read", triggers::sum)
        .add("CoincidencesTotal", "Coincidences found", coincidences::sum)
        .add("VerdictsTotal", "Verdicts published", verdicts::sum)
        .add("KeepAllVerdictsTotal", "Verdicts that say keep_all", keepAllVerdicts::sum)
        .add("IncidentsTotal", "Incidents published", incidents::sum)
        .add("SkippedRecordsTotal", "Input records that were not ours", skippedRecords::sum)
        .add("CoincidenceRateHz", "Coincidences per second", () -> rate(Summary::getCoincidences))
        .add(
            "AccidentalRateMillihertz",
            "Expected chance coincidences per 1000 s",
            () -> rate(s -> s.getAccidentalsMillionths() / 1e3))
        .add("LagRecords", "Input records that the app has not committed", lagRecords)
        .add("LagMs", "How long ago the newest searched datagrams arrived", this::lagMillis)
        .add(
            "LatencyMs",
            "How long those had waited when they were searched",
            () -> engines.values().stream().mapToLong(EngineState::latencyMillis).max().orElse(0))
        .add(
            "OpenTriggers",
            "Triggers in slices that are not decided yet",
            () -> engines.values().stream().mapToLong(EngineState::openTriggers).sum())
        .add(
            "StalledMs",
            "How long input has flowed with nothing decided, or 0",
            () -> stalledMillis)
        .add("TopicProblems", "Topic settings that put results at risk", () -> topicProblems)
        .register("type=app,application=" + Gauges.quoted(applicationId));
  }

  void engine(int partition, long clockMillis, long openTriggers) {
    EngineState before = engines.get(partition);
    if (clockMillis != 0) {
      // The last slices before a connector went are decided with no step of the clock.
      long latencyMillis =
          before != null && before.clockMillis() == clockMillis
              ? before.latencyMillis()
              : System.currentTimeMillis() - clockMillis;
      engines.put(partition, new EngineState(clockMillis, latencyMillis, openTriggers));
    }
  }

  void engineClosed(int partition) {
    engines.remove(partition);
    timing.engineClosed(partition);
    summaries.values().removeIf(summary -> summary.getSlicePartition() == partition);
  }

  void summary(Summary summary) {
    timing.summary(summary);
    summaries.put(List.of(summary.getSubarray(), summary.getSlicePartition()), summary);
  }

  private long rate(ToDoubleFunction<Summary> count) {
    return Math.round(
        summaries.values().stream()
            .mapToDouble(s -> count.applyAsDouble(s) * 1e3 / Math.max(1, s.getPeriodMs()))
            .sum());
  }

  private long lagMillis() {
    return engines.values().stream()
        .mapToLong(engine -> System.currentTimeMillis() - engine.clockMillis())
        .max()
        .orElse(0);
  }
}
