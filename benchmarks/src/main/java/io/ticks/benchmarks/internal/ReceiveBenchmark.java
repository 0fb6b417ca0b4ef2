package io.ticks.benchmarks.internal;

import com.sun.management.ThreadMXBean;
import io.ticks.array.TelescopeArray;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongUnaryOperator;

/** Receiving, decoding and accounting, against a loop that only receives. */
final class ReceiveBenchmark {
  private static final int SOCKET_BYTES = 16 << 20;
  private static final Duration TRIAL = Duration.ofSeconds(2);
  private static final double FIRST_RATE = 10e6;
  private static final String THREAD = "ticks-receiver";
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private record Result(double rate, double cpuNanosPerDatagram, double bytesPerTrigger) {}

  private ReceiveBenchmark() {}

  static List<Row> run() throws Exception {
    Result bare = bare();
    Result ours = ours();
    String detail =
        Row.text(
            "CPU per datagram %.0f ns against %.0f ns",
            ours.cpuNanosPerDatagram, bare.cpuNanosPerDatagram);
    // The smallest object has 16 bytes.
    return List.of(
        Row.ratioAtLeast("Receive and decode", ours.rate, bare.rate, 0.8, detail),
        new Row(
            "  allocation",
            ours.bytesPerTrigger,
            0,
            "B/trigger",
            "none per trigger",
            ours.bytesPerTrigger < 1,
            "what there is comes once a tick"));
  }

  private static Result bare() throws Exception {
    TelescopeArray array = Load.array(1);
    try (DatagramChannel channel = DatagramChannel.open()) {
      channel.setOption(StandardSocketOptions.SO_RCVBUF, SOCKET_BYTES);
      channel.bind(
          new InetSocketAddress(
              InetAddress.getLoopbackAddress(), array.telescopes().get(0).port()));
      ByteBuffer datagram = ByteBuffer.allocateDirect(2048);
      AtomicLong datagrams = new AtomicLong();
      return measure(
          array,
          () -> {
            channel.receive(datagram.clear());
            datagrams.setPlain(datagrams.getPlain() + 1);
            return datagrams.getPlain() * BunchFlood.TRIGGERS_PER_BUNCH;
          });
    }
  }

  private static Result ours() throws Exception {
    TelescopeArray array = Load.array(1);
    try (ReceivePath path = new ReceivePath(array.telescopes().get(0).port(), SOCKET_BYTES)) {
      return measure(array, path::poll);
    }
  }

  /** {@code receive} does a little work, and returns how many triggers it has had in all. */
  private static Result measure(TelescopeArray array, Callable<Long> receive) throws Exception {
    AtomicLong received = new AtomicLong();
    FutureTask<Void> loop =
        new FutureTask<>(
            () -> {
              while (true) {
                received.setRelease(receive.call());
              }
            });
    new Thread(loop, THREAD + "-loop").start();
    try (BunchFlood flood = new BunchFlood(array)) {
      flood.send(5e6, TRIAL);
      double rate =
          RateSearch.highest(
              FIRST_RATE,
              asked -> {
                Thread.sleep(200);
                long before = received.get();
                BunchFlood.Sent sent = flood.send(asked, TRIAL);
                Thread.sleep(100);
                return received.get() - before == sent.triggers() ? sent.triggersPerSecond() : 0;
              });
      long cpu = ofReceivers(THREADS::getThreadCpuTime);
      long bytes = ofReceivers(THREADS::getThreadAllocatedBytes);
      BunchFlood.Sent sent = flood.send(rate, TRIAL);
      return new Result(
          rate,
          (double) (ofReceivers(THREADS::getThreadCpuTime) - cpu) / sent.datagrams(),
          (double) (ofReceivers(THREADS::getThreadAllocatedBytes) - bytes) / sent.triggers());
    } finally {
      loop.cancel(true);
    }
  }

  private static long ofReceivers(LongUnaryOperator byThreadId) {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith(THREAD))
        .mapToLong(thread -> byThreadId.applyAsLong(thread.getId()))
        .sum();
  }
}
