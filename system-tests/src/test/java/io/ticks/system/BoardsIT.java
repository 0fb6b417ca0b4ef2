package io.ticks.system;

import static io.ticks.system.harness.Eventually.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.ArrayTable;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Status;
import io.ticks.schemas.Trigger;
import io.ticks.simulator.Emulator;
import io.ticks.simulator.RealTimeSender;
import io.ticks.simulator.SimulatedBoard;
import io.ticks.simulator.Simulation;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.TruthRule;
import io.ticks.system.harness.Event;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Recorder;
import io.ticks.system.harness.Site;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An operator's night: emulated boards, the {@code board} command, and the whole stack. */
class BoardsIT {
  private static final long SECOND = 1_000_000_000;

  @TempDir Path directory;

  @Test
  void boardsGoFromPowerUpToCoincidencesAnExternalTriggerAndBackToStandby() throws Exception {
    try (Site site = Site.of(4)) {
      Recorder recorder = site.start();
      List<String> warnings = new CopyOnWriteArrayList<>();
      Scenario scenario = new Scenario(onFreePorts(site.array())).rateHz(100).fromPowerUp(true);
      Emulator emulator = site.own(Emulator.onLoopback(scenario.onHostClock(), warnings::add));
      List<Event> truth = new CopyOnWriteArrayList<>();
      emulator
          .simulation()
          .track(TruthRule.window(Rule.DEFAULT.windowNanos()), found -> truth.add(Event.of(found)));
      RealTimeSender sender = emulator.start();
      Files.writeString(directory.resolve("array.csv"), ArrayTable.formatAll(emulator.array()));
      await("the lock")
          .until(() -> sender.get(s -> s.board(4).state()) == SimulatedBoard.State.STANDBY);
      assertThat(recorder.statuses()).isNotEmpty().allMatch(status -> status.getHeardMs() == 0);

      board("start");
      await("coincidences").until(() -> recorder.eventCount() > 20);
      assertThat(recorder.triggers().stream().map(t -> t.getTaiSeconds() - t.getPpsCounter()))
          .as("the second of PPS 0")
          .containsOnly(
              recorder.triggers().get(0).getTaiSeconds()
                  - recorder.triggers().get(0).getPpsCounter());

      long time = (sender.get(Simulation::nowNanos) / SECOND + 3) * SECOND + 123_456_784;
      board("trigger", "--tai", BigDecimal.valueOf(time, 9).toPlainString());
      Event fired = new Event(1, time, List.of(1, 2, 3, 4));
      await("the external trigger").until(() -> recorder.events().contains(fired));
      assertThat(recorder.triggers())
          .filteredOn(trigger -> "software".contentEquals(trigger.getTriggerClass()))
          .extracting(Trigger::getNanoseconds)
          .containsOnly(123_456_784);

      // The connector has the boards' ports, so the stamps must come through Kafka.
      assertThat(board(site.command("trigger", "--verify").toArray(String[]::new)).lines())
          .hasSize(4)
          .allMatch(line -> line.endsWith("1 of 1 stamped, error +0 ns"));

      board("reset");
      await("standby").until(() -> inStandby(recorder) == 4);
      assertThat(board("status", "--format", "jsonl").lines())
          .hasSize(4)
          .allMatch(line -> line.contains("\"running\":false"))
          .allMatch(line -> line.contains("\"readout_counter\":0,"));
      sender.finish();
      Eventually.findsExactly(truth, recorder);
      await("every trigger").until(() -> recorder.triggers().size() == sender.report().triggers());
      assertThat(recorder.incidents("lost")).isEmpty();
      assertThat(warnings).isEmpty();
    }
  }

  private String board(String... action) {
    List<String> args = new ArrayList<>(List.of("board", "--timeout", "10s", "--array"));
    args.add(directory.resolve("array.csv").toString());
    args.addAll(List.of(action));
    Command command = Command.run(args);
    assertThat(command.status()).as(command.err()).isZero();
    return command.out();
  }

  private static long inStandby(Recorder recorder) {
    Map<Integer, Status> newest = new HashMap<>();
    recorder.statuses().forEach(status -> newest.put(status.getTelescopeId(), status));
    return newest.values().stream().filter(s -> "standby".contentEquals(s.getState())).count();
  }

  private static TelescopeArray onFreePorts(TelescopeArray array) {
    return new TelescopeArray(
        array.telescopes().stream()
            .map(t -> new Telescope(t.id(), t.address(), t.port(), "", "", 0, 0, 0, 0, 1, 0, 0))
            .toList());
  }
}
