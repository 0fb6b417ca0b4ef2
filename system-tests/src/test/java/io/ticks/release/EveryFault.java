package io.ticks.release;

import static io.ticks.release.BunchSender.NANOS_PER_SECOND;
import static io.ticks.release.BunchSender.PHYSICS;
import static io.ticks.release.ShowerSource.nowNanos;

import java.io.IOException;

/** Makes four boards cause an incident of each kind, and send a trigger of each class. */
final class EveryFault {
  /** Longer than the connector waits for a datagram that was overtaken. */
  private static final long GIVE_UP_MILLIS = 300;

  /** A second of it is an incident, and each kind is reported within another. */
  private static final long SILENCE_MILLIS = 2200;

  private static final long SLICE_NANOS = 25_000_000;

  private EveryFault() {}

  static void commit(ShowerSource source) throws IOException, InterruptedException {
    source.run(GIVE_UP_MILLIS);
    leaveNoGap(source.boards.get(0));
    source.run(GIVE_UP_MILLIS);
    garble(source.boards.get(0));
    overtake(source.boards.get(1));
    loseTime(source.boards.get(2));
    resetBeforeLastBunch(source.boards.get(3));
    Thread.sleep(SILENCE_MILLIS);
  }

  private static void leaveNoGap(BunchSender board) throws IOException, InterruptedException {
    long edgeNanos = (nowNanos() / SLICE_NANOS + 2) * SLICE_NANOS;
    long spacingNanos = StoredNight.WINDOW_NANOS * 4 / 5;
    for (int i = -400; i <= 100; i++) {
      board.trigger(edgeNanos + i * spacingNanos, PHYSICS);
      if (i % 20 == 0) {
        board.send(board.nextDatagram());
      }
    }
    Thread.sleep(100);
  }

  private static void garble(BunchSender board) throws IOException {
    long nanos = nowNanos();
    board.trigger(nanos, 0);
    for (int bit = 0; bit < 7; bit++) {
      board.trigger(nanos + (bit + 1) * 10_000, 1 << bit);
    }
    byte[] classes = board.nextDatagram();
    board.send(classes);
    board.send(classes);
    board.send(new byte[] {1, 2, 3});

    // The throttle holds back the last trigger of a bunch that has filled too fast.
    for (int i = 0; i < 23; i++) {
      board.trigger(nanos + 100_000 + i * 10_000, PHYSICS);
    }
    board.readoutCounter += 3;
    byte[] afterUnstamped = oneTrigger(board, nanos + 1_000_000);
    afterUnstamped[afterUnstamped.length - 1]++; // The format's version.
    board.send(afterUnstamped);
  }

  private static void overtake(BunchSender board) throws IOException, InterruptedException {
    long nanos = nowNanos();
    byte[] overtaken = oneTrigger(board, nanos);
    board.send(oneTrigger(board, nanos + 10_000));
    Thread.sleep(GIVE_UP_MILLIS);
    board.send(overtaken);
  }

  private static void loseTime(BunchSender board) throws IOException {
    board.send(oneTrigger(board, nowNanos() - NANOS_PER_SECOND));
    board.timeValid = false;
    board.send(oneTrigger(board, nowNanos()));
    board.timeValid = true;
  }

  private static void resetBeforeLastBunch(BunchSender board)
      throws IOException, InterruptedException {
    byte[] last = oneTrigger(board, nowNanos());
    board.send(board.standbyHeartbeat());
    Thread.sleep(GIVE_UP_MILLIS);
    board.send(last);
  }

  private static byte[] oneTrigger(BunchSender board, long nanos) {
    board.trigger(nanos, PHYSICS);
    return board.nextDatagram();
  }
}
