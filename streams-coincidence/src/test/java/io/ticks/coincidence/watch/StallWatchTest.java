package io.ticks.coincidence.watch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class StallWatchTest implements StallWatch.Remedies {
  private final StallWatch watch = new StallWatch(20_000, this);
  private final List<String> done = new ArrayList<>();
  private long nowMillis;
  private long input;
  private long work;
  private String cause = "";

  @Test
  void aStallIsReportedThenMetWithARestartAndThenEndsTheApp() {
    run(100, true, true);
    run(120, true, false);

    assertThat(done).containsSubsequence("report 120", "restart 160", "stop 220");
    assertThat(done).filteredOn(step -> step.startsWith("restart")).hasSize(1);
    assertThat(watch.stalledMillis()).isEqualTo(120_000);
  }

  @Test
  void nothingIsWrongWhileNoInputFlows() {
    run(10, true, true);
    run(1000, false, false);
    run(10, true, false);

    assertThat(done).isEmpty();
  }

  @Test
  void aWaitThatNoRestartMendsIsOnlyReportedAndEndsWhenWorkGoesOn() {
    run(10, true, true);
    cause = "It is waiting for the schema registry.";
    run(1000, true, false);
    run(1, true, true);

    assertThat(done).isNotEmpty().allMatch(step -> step.startsWith("report"));
    assertThat(watch.stalledMillis()).isZero();
  }

  private void run(int seconds, boolean inputFlows, boolean works) {
    for (int second = 0; second < seconds; second++) {
      nowMillis += 1000;
      input += inputFlows ? 1 : 0;
      work += works ? 1 : 0;
      watch.look(new StallWatch.Look(nowMillis, input, work, cause, null));
    }
  }

  @Override
  public void report(String message) {
    done.add("report " + nowMillis / 1000);
  }

  @Override
  public void restart() {
    done.add("restart " + nowMillis / 1000);
  }

  @Override
  public void stop(String message) {
    done.add("stop " + nowMillis / 1000);
  }
}
