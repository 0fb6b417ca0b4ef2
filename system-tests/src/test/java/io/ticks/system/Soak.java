package io.ticks.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.client.RecordKind;
import io.ticks.client.TopicReader;
import io.ticks.examples.CameraBuffer;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Verdict;
import io.ticks.simulator.model.SentTrigger;
import io.ticks.system.harness.Eventually;
import java.time.Duration;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/**
 * Random operations and kills on three brokers, two receivers and two instances of the app. It is
 * no part of the build: {@code system-tests/soak} runs it.
 */
class Soak {
  private final Map<String, DoubleSummaryStatistics> recoveries = new TreeMap<>();
  private final Map<String, Long> incidents = new TreeMap<>();
  private long verdicts;
  private long keepAll;
  private long dropped;

  @Test
  void everyCoincidenceComesOnceAndNoShowerIsDropped() throws Exception {
    Duration duration = Duration.ofSeconds(Long.getLong("ticks.soak.seconds", 1200));
    long seed = Long.getLong("ticks.seed", 1);
    SplittableRandom random = new SplittableRandom(seed);
    try (RedundantSite site = new RedundantSite()) {
      long endNanos = System.nanoTime() + duration.toNanos();
      List<Map.Entry<String, RedundantSite.Operation>> due = new ArrayList<>();
      while (endNanos - System.nanoTime() > 0) {
        // Each comes once in a round, in any order.
        if (due.isEmpty()) {
          due.addAll(site.operations().entrySet());
        }
        var next = due.remove(random.nextInt(due.size()));
        site.traffic.runSeconds(random.nextDouble(0.5, 3));
        double seconds = next.getValue().run(random).toMillis() / 1e3;
        recoveries
            .computeIfAbsent(next.getKey(), name -> new DoubleSummaryStatistics())
            .accept(seconds);
        System.out.printf("%-42s coincidences again after %.1f s%n", next.getKey(), seconds);
      }
      site.traffic.finish();
      try {
        Eventually.findsExactly(site.traffic.truth(), site.recorder);
      } finally {
        readResults(site);
        print(site, duration, seed);
      }
      assertThat(site.showerTriggers).isNotEmpty();
      assertThat(verdicts).isGreaterThan(keepAll);
      assertThat(dropped).as("shower triggers dropped").isZero();
    }
  }

  /** Gives each verdict to a camera that holds the triggers of the true coincidences. */
  private void readResults(RedundantSite site) throws InterruptedException {
    Map<Integer, NavigableMap<Long, CameraBuffer.Event>> showers = new HashMap<>();
    for (SentTrigger trigger : site.showerTriggers) {
      if (!trigger.busy()) {
        showers
            .computeIfAbsent(trigger.telescopeId(), id -> new TreeMap<>())
            .put(
                trigger.taiNanos(),
                new CameraBuffer.Event(trigger.readoutCounter(), trigger.taiNanos(), 0));
      }
    }
    var types =
        RecordKind.types(site.cluster().topics(), RecordKind.VERDICTS, RecordKind.INCIDENTS);
    try (TopicReader reader = TopicReader.open(site.cluster(), types, true, warning -> {})) {
      do {
        for (Object record : reader.poll(Duration.ofMillis(500))) {
          if (record instanceof Verdict verdict) {
            apply(verdict, showers.get(verdict.getTelescopeId()));
          } else if (record instanceof Incident incident) {
            String of = incident.getReceiver().length() == 0 ? "" : " (one receiver's)";
            incidents.merge(incident.getKind() + of, 1L, Long::sum);
          }
        }
      } while (reader.isBehind());
    }
  }

  private void apply(Verdict verdict, NavigableMap<Long, CameraBuffer.Event> showers) {
    CameraBuffer camera =
        new CameraBuffer(
            new CameraBuffer.Storage() {
              @Override
              public void keep(CameraBuffer.Event event, String reason) {}

              @Override
              public void drop(CameraBuffer.Event event) {
                dropped++;
              }
            });
    long startNanos = verdict.getStartTaiSeconds() * 1_000_000_000 + verdict.getStartNanoseconds();
    long endNanos = verdict.getEndTaiSeconds() * 1_000_000_000 + verdict.getEndNanoseconds();
    showers.subMap(startNanos, endNanos).values().forEach(camera::hold);
    camera.apply(verdict);
    verdicts++;
    keepAll += verdict.getKeepAll() ? 1 : 0;
  }

  private void print(RedundantSite site, Duration duration, long seed) {
    System.out.printf("%n%d s with seed %d%n%n", duration.toSeconds(), seed);
    System.out.println(
        "| Operation | Times | Mean wait for coincidences | Longest |\n| --- | --- | --- | --- |");
    recoveries.forEach(
        (name, waits) ->
            System.out.printf(
                "| %s | %d | %.1f s | %.1f s |%n",
                name, waits.getCount(), waits.getAverage(), waits.getMax()));
    System.out.printf(
        "%nCoincidences: %d true, %d found. Verdicts: %d, of which %d keep all. Shower triggers dropped: %d.%nIncidents: %s. The sender's worst lag: %d ms.%n",
        site.traffic.truth().size(),
        site.recorder.eventCount(),
        verdicts,
        keepAll,
        dropped,
        incidents,
        site.traffic.worstLag().toMillis());
  }
}
