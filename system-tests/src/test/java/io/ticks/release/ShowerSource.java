package io.ticks.release;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** The boards of one array, which see a shower and a lone trigger every 10 ms while they run. */
final class ShowerSource implements AutoCloseable {
  /** How many triggers of each board nobody heard, between the recording and its sequel. */
  static final int MISSED_TRIGGERS = 7;

  private static final long TAI_MINUS_UTC_MILLIS = 37_000;
  private static final long STEP_MILLIS = 10;
  private static final int JITTER_NANOS = 16;
  private static final long LONE_AFTER_NANOS = 500_000;

  final List<BunchSender> boards = new ArrayList<>();
  final List<SentLog.Entry> sent = new ArrayList<>();

  private final DatagramSocket socket = new DatagramSocket(new InetSocketAddress("127.0.0.1", 0));
  private final Random random = new Random(1);

  /** Telescope {@code i + 1} has element {@code i} of both lists. */
  ShowerSource(List<List<Integer>> ports, List<Long> correctionsNanos) throws IOException {
    for (int i = 0; i < ports.size(); i++) {
      boards.add(new BunchSender(i + 1, correctionsNanos.get(i), socket, ports.get(i)));
    }
  }

  /** The boards that sent {@code earlier}, and have been running ever since. */
  static ShowerSource after(List<SentLog.Entry> earlier, List<List<Integer>> ports)
      throws IOException {
    SentLog.Entry[] last = new SentLog.Entry[ports.size()];
    earlier.forEach(entry -> last[entry.telescopeId() - 1] = entry);
    ShowerSource source =
        new ShowerSource(
            ports, List.of(last).stream().map(e -> e.correctedNanos() - e.stampNanos()).toList());
    source.sent.addAll(earlier);
    for (BunchSender board : source.boards) {
      board.readoutCounter = last[board.telescopeId - 1].readoutCounter() + MISSED_TRIGGERS;
      board.bunchCounter = board.readoutCounter;
    }
    return source;
  }

  static long nowNanos() {
    return (System.currentTimeMillis() + TAI_MINUS_UTC_MILLIS) * 1_000_000;
  }

  /** Runs all boards. Each begins and ends with a trigger, so that no slice is left waiting. */
  void run(long millis) throws IOException, InterruptedException {
    run(millis, boards);
    Thread.sleep(100);
    loneTriggers(boards);
  }

  /** Runs all boards while only one of their receivers hears them, and then while all do. */
  void runHeardOnlyBy(int receiver, long millis) throws IOException, InterruptedException {
    List<List<Integer>> ports = boards.stream().map(board -> board.ports).toList();
    boards.forEach(board -> board.ports = List.of(board.ports.get(receiver)));
    run(millis);
    boards.forEach(board -> board.ports = ports.get(board.telescopeId - 1));
    run(millis);
  }

  /** Runs these boards, while the others only send heartbeats. */
  void run(long millis, List<BunchSender> triggering) throws IOException, InterruptedException {
    loneTriggers(triggering);
    List<BunchSender> lit = new ArrayList<>(triggering);
    for (int step = 0; step < millis / STEP_MILLIS; step++) {
      long nanos = nowNanos() + random.nextInt(1_000_000);
      Collections.shuffle(lit, random);
      for (BunchSender board : lit.subList(0, 2 + random.nextInt(lit.size() - 1))) {
        sent.add(board.trigger(nanos + random.nextInt(JITTER_NANOS), BunchSender.PHYSICS));
      }
      BunchSender lone = lit.get(random.nextInt(lit.size()));
      sent.add(lone.trigger(nanos + LONE_AFTER_NANOS, BunchSender.PHYSICS));
      sendAll();
    }
  }

  private void loneTriggers(List<BunchSender> triggering) throws IOException, InterruptedException {
    long nanos = nowNanos();
    for (BunchSender board : triggering) {
      sent.add(board.trigger(nanos + board.telescopeId * LONE_AFTER_NANOS, BunchSender.PHYSICS));
    }
    sendAll();
  }

  private void sendAll() throws IOException, InterruptedException {
    for (BunchSender board : boards) {
      board.send(board.nextDatagram());
    }
    Thread.sleep(STEP_MILLIS);
  }

  @Override
  public void close() {
    socket.close();
  }
}
