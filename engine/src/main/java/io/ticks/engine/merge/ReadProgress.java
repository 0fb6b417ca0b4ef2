package io.ticks.engine.merge;

import java.util.Arrays;

/**
 * What the routers have said about the app's own clock and its input. It is the engine's only view
 * of wall time, and decides only whether to stop waiting for records that may never come.
 */
public final class ReadProgress {
  private static final long STEP_BACK_MILLIS = 1000;

  /** What one router has shown. */
  private static final class RouterView {
    long readMillis;
    long routedMillis;
    long arrivalMillis;
  }

  private RouterView[] routers = {new RouterView()};
  private long allReadMillis;
  private long pointingsReadMillis;
  private long wallMillis;

  /** The first time shown since the engine began, or since the app's clock was set back. */
  private long firstWallMillis;

  /** No more records will come, so none is waited for. The next progress record ends that. */
  private boolean ended;

  public void endOfInput() {
    ended = true;
  }

  /** A time of 0 says only how many routers there are. */
  public void inputRead(int router, int count, long millis) {
    expect(Math.max(count, router + 1));
    if (millis != 0) {
      saw(millis, routers[router].readMillis);
      routers[router].readMillis = millis;
      allReadMillis = Arrays.stream(routers).mapToLong(view -> view.readMillis).min().orElse(0);
    }
  }

  /** Partitions can be added to a topic, and never taken away. */
  public void expect(int count) {
    if (count > routers.length) {
      RouterView[] known = routers;
      routers = new RouterView[count];
      Arrays.setAll(routers, i -> i < known.length ? known[i] : new RouterView());
      allReadMillis = 0;
    }
  }

  public int routers() {
    return routers.length;
  }

  public void pointingsRead(long millis) {
    pointingsReadMillis = millis;
  }

  /** A router has passed on progress of this arrival time. */
  public void routed(int router, long routedMillis, long arrivalMillis) {
    expect(router + 1);
    ended = false;
    RouterView view = routers[router];
    saw(routedMillis, view.routedMillis);
    view.routedMillis = routedMillis;
    view.arrivalMillis = arrivalMillis;
  }

  private void saw(long millis, long previousMillis) {
    if (wallMillis == 0 || millis < previousMillis - STEP_BACK_MILLIS) {
      wallMillis = millis;
      firstWallMillis = millis;
      allReadMillis = 0;
      for (RouterView view : routers) {
        view.readMillis = 0;
        view.routedMillis = 0;
      }
    }
    wallMillis = Math.max(wallMillis, millis);
  }

  /** The latest time that a router has shown. */
  public long wallMillis() {
    return wallMillis;
  }

  /** All that the input held at this time has come. */
  public long allReadMillis() {
    return allReadMillis;
  }

  /** Whether all that the input held {@code patienceMillis} after that wall time has come. */
  boolean hasReadAll(long sinceMillis, long patienceMillis) {
    return ended
        || (allReadMillis != 0 && allReadMillis - onThisClock(sinceMillis) >= patienceMillis);
  }

  /** Whether no partition but its own can hold unread progress from before this record. */
  boolean othersHaveReached(int router, long routedMillis, long arrivalMillis) {
    for (int other = 0; other < routers.length; other++) {
      RouterView view = routers[other];
      boolean read = view.readMillis != 0 && view.readMillis >= onThisClock(routedMillis);
      if (other != router && !ended && !read && view.arrivalMillis <= arrivalMillis) {
        return false;
      }
    }
    return true;
  }

  /** A time that has not come yet was taken before the clock was set back. */
  private long onThisClock(long millis) {
    return millis > wallMillis ? firstWallMillis + STEP_BACK_MILLIS : millis;
  }

  long pointingsReadMillis() {
    return pointingsReadMillis;
  }
}
