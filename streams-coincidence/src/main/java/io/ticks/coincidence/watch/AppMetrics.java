package io.ticks.coincidence.watch;

import io.ticks.engine.model.KeepAllReason;
import io.ticks.metrics.Gauges;
import io.ticks.schemas.Summary;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import java.util.function.ToDoubleFunction;

/**
 * The JMX bean of one instance of the app. Its counts include work that a failed task did twice.
 */
public final class AppMetrics {
  private record EngineState(long clockMillis, long latencyMillis, long openTriggers) {}

  private static final EngineState NO_ENGINE = new EngineState(0, 0, 0);

  public final LongAdder triggers = new LongAdder();
  public final LongAdder coincidences = new LongAdder();
  private final LongAdder verdicts = new LongAdder();
  private final LongAdder keepAllVerdicts = new LongAdder();
  private final LongAdder leftOutVerdicts = new LongAdder();
  public final LongAdder incidents = new LongAdder();
  public final LongAdder skippedRecords = new LongAdder();

  volatile long stalledMillis;
  volatile long topicProblems;

  private volatile EngineState engine = NO_ENGINE;
  private final Map<Integer, Summary> summaries = new ConcurrentHashMap<>();

  private final TimingMetrics timing;

  public AppMetrics(String applicationId) {
    timing = new TimingMetrics(applicationId);
  }

  public Gauges register(String applicationId, LongSupplier running, LongSupplier lagRecords) {
    return new Gauges()
        .add("Running", "1 while the app is running and not rebalancing", running)
        .add("TriggersTotal", "Triggers read", triggers::sum)
        .add("CoincidencesTotal", "Coincidences found", coincidences::sum)
        .add("VerdictsTotal", "Verdicts published", verdicts::sum)
        .add("KeepAllVerdictsTotal", "Verdicts that say keep_all", keepAllVerdicts::sum)
        .add(
            "LeftOutVerdictsTotal",
            "Those of them for a telescope that its observation leaves out",
            leftOutVerdicts::sum)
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
            () -> engine.latencyMillis())
        .add(
            "OpenTriggers",
            "Triggers in slices that are not decided yet",
            () -> engine.openTriggers())
        .add(
            "StalledMs",
            "How long input has flowed with nothing decided, or 0",
            () -> stalledMillis)
        .add("TopicProblems", "Topic settings that put results at risk", () -> topicProblems)
        .register("type=app,application=" + Gauges.quoted(applicationId));
  }

  public void verdict(String keepAllReason) {
    verdicts.increment();
    keepAllVerdicts.add(keepAllReason.isEmpty() ? 0 : 1);
    leftOutVerdicts.add(keepAllReason.equals(KeepAllReason.LEFT_OUT.text()) ? 1 : 0);
  }

  public void engine(long clockMillis, long openTriggers) {
    EngineState before = engine;
    // The last slices before a connector went are decided with no step of the clock.
    long latencyMillis =
        before.clockMillis() == clockMillis
            ? before.latencyMillis()
            : System.currentTimeMillis() - clockMillis;
    engine = new EngineState(clockMillis, latencyMillis, openTriggers);
  }

  public void engineClosed() {
    engine = NO_ENGINE;
    timing.engineClosed();
    summaries.clear();
  }

  public void summary(Summary summary) {
    timing.summary(summary);
    summaries.put(summary.getSubarray(), summary);
  }

  private long rate(ToDoubleFunction<Summary> count) {
    return Math.round(
        summaries.values().stream()
            .mapToDouble(s -> count.applyAsDouble(s) * 1e3 / Math.max(1, s.getPeriodMs()))
            .sum());
  }

  private long lagMillis() {
    long clockMillis = engine.clockMillis();
    return clockMillis == 0 ? 0 : System.currentTimeMillis() - clockMillis;
  }
}
