package io.ticks.stack;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import org.jspecify.annotations.Nullable;

/** How busy this JVM's compilers are. */
final class CompilerLoad {
  private final @Nullable CompilationMXBean compilers = ManagementFactory.getCompilationMXBean();
  private long sinceNanos = System.nanoTime();
  private long workedMillis = totalMillis();

  /** The share of the time since it was last asked that they have worked. */
  double takeShare() {
    long nanos = -sinceNanos;
    long millis = -workedMillis;
    sinceNanos = System.nanoTime();
    workedMillis = totalMillis();
    return (millis + workedMillis) * 1e6 / Math.max(1, nanos + sinceNanos);
  }

  private long totalMillis() {
    return compilers != null && compilers.isCompilationTimeMonitoringSupported()
        ? compilers.getTotalCompilationTime()
        : 0;
  }
}
