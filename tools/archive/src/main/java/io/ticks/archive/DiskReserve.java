package io.ticks.archive;

import java.io.File;
import java.nio.file.Path;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * Interrupts the thread that made it once a disk is nearly full, since a broker may need the rest.
 */
final class DiskReserve implements AutoCloseable {
  private static final long RESERVE_BYTES = 1L << 30;
  private static final long CHECK_MILLIS = 200;

  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private volatile boolean reached;

  private DiskReserve() {}

  @SuppressWarnings("FutureReturnValueIgnored") // The check throws nothing.
  static DiskReserve guard(Path directory) {
    DiskReserve reserve = new DiskReserve();
    Thread writer = Thread.currentThread();
    File disk = directory.toFile();
    reserve.timer.scheduleWithFixedDelay(
        () -> {
          if (!reserve.reached
              && disk.getUsableSpace() < Math.min(RESERVE_BYTES, disk.getTotalSpace() / 20)) {
            reserve.reached = true;
            writer.interrupt();
          }
        },
        0,
        CHECK_MILLIS,
        TimeUnit.MILLISECONDS);
    return reserve;
  }

  boolean isReached() {
    return reached;
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}
