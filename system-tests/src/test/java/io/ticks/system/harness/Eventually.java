package io.ticks.system.harness;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.stack.ConnectRest;
import java.time.Duration;
import java.util.List;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.awaitility.core.ConditionTimeoutException;

/** Waits for the outcomes that most tests end with. */
public final class Eventually {
  /** Long enough for a busy machine. Only a failing test waits it out. */
  public static final Duration PATIENCE =
      Duration.ofSeconds(Long.getLong("ticks.patience.seconds", 120));

  /** How long a surplus record is given to show itself. */
  private static final Duration QUIET = Duration.ofMillis(700);

  private Eventually() {}

  public static ConditionFactory await(String what) {
    return Awaitility.await(what)
        .atMost(PATIENCE)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(50))
        .pollInSameThread()
        .dontCatchUncaughtExceptions();
  }

  /** A coincidence comes out whose triggers are yet to be sent. */
  public static void isLive(Traffic traffic, Recorder recorder) {
    long now = traffic.nowNanos();
    await("a new coincidence").until(() -> recorder.newestEventNanos() > now);
  }

  /** Each of these coincidences comes out exactly once, and no other. */
  public static void findsExactly(List<Event> expected, Recorder recorder) {
    try {
      await("the coincidences").during(QUIET).until(() -> recorder.eventCount() >= expected.size());
    } catch (ConditionTimeoutException e) {
      // The assertion says which are missing.
    }
    Event.assertSame(expected, recorder.events());
  }

  /** Ends the traffic. Each trigger is published once, and each true coincidence found once. */
  public static void losesNothing(Traffic traffic, Recorder recorder) {
    losesNothingButMayRepeat(traffic, recorder);
    assertThat(recorder.repeats()).as("triggers published twice").isZero();
  }

  /** The same, but a record that a broker stored just as it was killed may be published again. */
  public static void losesNothingButMayRepeat(Traffic traffic, Recorder recorder) {
    traffic.finish();
    accountsForEveryTrigger(traffic, recorder);
    assertThat(recorder.incidents("lost")).isEmpty();
    try {
      findsExactly(traffic.truth(), recorder);
    } catch (AssertionError e) {
      // Unlike real boards, the sender stalls on a busy machine, and its triggers are then late.
      throw new AssertionError(
          "%s. The sender's worst lag: %s. Reported as late: %s"
              .formatted(e.getMessage(), traffic.worstLag(), recorder.incidents("late")),
          e);
    }
  }

  /** Connect has stored a source offset with counters for each of the site's boards. */
  public static void hasStoredOffsets(ConnectRest worker, Site site) {
    String path = "/connectors/" + site.name() + "/offsets";
    int boards = site.array().telescopes().size();
    await("the source offsets")
        .until(() -> worker.call("GET", path, null).findValues("readout_counter").size() == boards);
  }

  /** Each board has a gap, which is reported exactly or as an upper bound that is marked as one. */
  public static void reportsAtLeastWhatIsMissing(Traffic traffic, Recorder recorder) {
    for (int id : traffic.telescopeIds()) {
      await("the last trigger and the gap of telescope " + id)
          .until(
              () ->
                  recorder.newestCounterSum(id) == traffic.sent(id)
                      && recorder.reported("lost", id) > 0);
      long missing = traffic.sent(id) - recorder.published(id);
      boolean bound =
          recorder.incidents("lost").stream()
              .anyMatch(lost -> lost.getTelescopeId() == id && lost.getUpperBound());
      assertThat(missing).isPositive();
      assertThat(recorder.reported("lost", id))
          .as("lost by telescope %d", id)
          .isBetween(missing, bound ? traffic.sent(id) - 1 : missing);
    }
  }

  /** For each board, the triggers published and those reported lost add up to those it sent. */
  public static void accountsForEveryTrigger(Traffic traffic, Recorder recorder) {
    await("every trigger")
        .untilAsserted(
            () -> {
              for (int id : traffic.telescopeIds()) {
                long lost = recorder.reported("lost", id) - recorder.reported("recovered", id);
                assertThat(recorder.published(id) + lost)
                    .as("telescope %d: %d published + %d lost", id, recorder.published(id), lost)
                    .isPositive()
                    .isEqualTo(traffic.sent(id));
              }
            });
  }
}
