package io.ticks.control;

import java.util.concurrent.TimeUnit;

/** A steady clock with an arbitrary zero, which tests can drive. */
interface Ticker {
  Ticker SYSTEM =
      new Ticker() {
        @Override
        public long nanos() {
          return System.nanoTime();
        }

        @Override
        public void sleep(long nanos) throws InterruptedException {
          TimeUnit.NANOSECONDS.sleep(nanos);
        }
      };

  long nanos();

  /** Returns at once for a time that is not positive. */
  void sleep(long nanos) throws InterruptedException;
}
