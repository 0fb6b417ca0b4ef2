package io.ticks.benchmarks.internal;

import io.ticks.array.TelescopeArray;
import java.time.Duration;
import java.util.concurrent.Callable;

/** Floods something that puts datagrams into Kafka. */
final class FloodTrials {
  static final Duration TRIAL = Duration.ofSeconds(4);

  /** A backlog that grew by 5% of the rate would take longer than this to clear. */
  private static final Duration SETTLE = Duration.ofMillis(200);

  /** As long as the whole stack is given for its last coincidence. */
  private static final Duration DRAIN = Duration.ofSeconds(1);

  /** The highest rate carried, and the CPU time of a trigger at a rate that all carry. */
  record Result(double rate, double cpuNanos) {}

  private static final double COMMON_RATE_HZ = 2e6;

  private FloodTrials() {}

  static double highest(TelescopeArray array, double firstRate, Callable<Long> inKafka)
      throws Exception {
    try (BunchFlood flood = new BunchFlood(array)) {
      return search(flood, firstRate, inKafka, TRIAL, SETTLE);
    }
  }

  /** The same by the whole stack's rules. Short trials only say where to begin. */
  static double highestFor(
      Duration duration, TelescopeArray array, double firstRate, Callable<Long> inKafka)
      throws Exception {
    try (BunchFlood flood = new BunchFlood(array)) {
      return search(
          flood, search(flood, firstRate, inKafka, TRIAL, SETTLE), inKafka, duration, DRAIN);
    }
  }

  static Result withCpu(
      TelescopeArray array, double firstRate, Callable<Long> inKafka, ProcessHandle receiver)
      throws Exception {
    try (BunchFlood flood = new BunchFlood(array)) {
      double rate = search(flood, firstRate, inKafka, TRIAL, SETTLE);
      settled(inKafka);
      double before = StackRun.cpuSeconds(receiver);
      long triggers = flood.send(COMMON_RATE_HZ, TRIAL.multipliedBy(2)).triggers();
      return new Result(rate, (StackRun.cpuSeconds(receiver) - before) * 1e9 / (double) triggers);
    }
  }

  private static double search(
      BunchFlood flood, double firstRate, Callable<Long> inKafka, Duration trial, Duration settle)
      throws Exception {
    // The JIT compiler needs the traffic, and the task may still be starting.
    flood.send(firstRate / 2, TRIAL);
    return RateSearch.highest(
        firstRate,
        rate -> {
          long before = settled(inKafka);
          BunchFlood.Sent sent = flood.send(rate, trial);
          Thread.sleep(settle.toMillis());
          return inKafka.call() - before == sent.triggers() ? sent.triggersPerSecond() : 0;
        });
  }

  private static long settled(Callable<Long> count) throws Exception {
    long before = -1;
    long now = count.call();
    while (now != before) {
      Thread.sleep(300);
      before = now;
      now = count.call();
    }
    return now;
  }
}
