package io.ticks.cli.internal.board;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ticks.cli.CommandResult;
import io.ticks.control.Addresses;
import io.ticks.protocol.CommandWord;
import io.ticks.simulator.SimulatedBoard;
import io.ticks.simulator.model.SentTrigger;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BoardWithEmulatorTest {
  private static final long SECOND = 1_000_000_000;

  @TempDir Path directory;

  @Test
  void startSetsUpAllBoardsAndPutsThemOnOnePps() throws IOException {
    long start = 1000 * SECOND;
    try (EmulatedArray array =
        new EmulatedArray(directory, 3, s -> s.fromPowerUp(true).startTaiNanos(start))) {
      await()
          .until(() -> array.sender.get(s -> s.board(1).state()) == SimulatedBoard.State.STANDBY);
      assertThat(array.run("status").out()).contains("MAC is not set", "counts from boot");

      CommandResult run = array.run("start --throttle 200us");

      assertThat(run.status()).as(run.err()).isZero();
      assertThat(run.err()).isEmpty();
      await()
          .until(
              () -> array.stamped.stream().map(SentTrigger::telescopeId).distinct().count() == 3);
      assertThat(array.stamped.stream().map(t -> t.taiNanos() / SECOND - t.ppsCounter()).distinct())
          .hasSize(1);
      JsonNode status = json(array.run("status --json")).get(2);
      assertThat(status.get("running").asBoolean()).isTrue();
      assertThat(status.get("spi_on").asBoolean()).isTrue();
      assertThat(status.get("throttle").asText()).isEqualTo("200us");
      assertThat(status.get("destination_port").asInt())
          .isEqualTo(array.receivers.get(2).getLocalPort());
      array.receivers.get(2).receive(new DatagramPacket(new byte[400], 400));
    }
  }

  @Test
  void getReadyGoesOutEarlyInTheBoardsOwnSecond() throws IOException {
    long start = 1000 * SECOND + Instant.now().getNano() + 550_000_000;
    try (EmulatedArray array = new EmulatedArray(directory, 2, s -> s.startTaiNanos(start))) {
      array.run("reset");
      var run = CompletableFuture.supplyAsync(() -> array.run("get-ready"));
      long readyAt =
          await()
              .pollInterval(Duration.ofMillis(10))
              .until(
                  () ->
                      array.sender.get(
                          s -> s.board(1).state() == SimulatedBoard.State.READY ? s.nowNanos() : 0),
                  time -> time > 0);

      // By the host's clock it would be at 0.75 s.
      assertThat(readyAt % SECOND).isLessThan(700_000_000);
      assertThat(run.join().status()).isZero();
    }
  }

  @Test
  void aBoardThatEchoesButDoesNotStartIsNamed() throws IOException {
    try (EmulatedArray array = new EmulatedArray(directory, 1, s -> s)) {
      // Powering up again and again keeps it from locking.
      var run = new CompletableFuture<CommandResult>();
      array.sender.apply(s -> s.board(1).powerUp());
      run.completeAsync(() -> array.run("get-ready --timeout 2s"));
      await()
          .atMost(Duration.ofSeconds(60))
          .pollInterval(Duration.ofMillis(20))
          .until(
              () -> {
                array.sender.apply(s -> s.board(1).powerUp());
                return run.isDone();
              });

      assertThat(run.join().status()).isEqualTo(1);
      assertThat(run.join().err()).contains("telescope 1 (127.0.0.1) did not start");
    }
  }

  @Test
  void changingASettingWarnsOnlyWhileTheBoardRuns() throws IOException {
    try (EmulatedArray array = new EmulatedArray(directory, 2, s -> s)) {
      array.run("--only 1 reset");

      assertThat(array.run("spi off").err())
          .contains("running", "telescope 2")
          .doesNotContain("telescope 1");
      assertThat(array.run("--only 1 spi on").err()).isEmpty();
    }
  }

  @Test
  void aTriggerTimeIsJudgedByTheBoardsClock() throws IOException {
    try (EmulatedArray array =
        new EmulatedArray(directory, 2, s -> s.rateHz(0).startTaiNanos(1_579_376_300 * SECOND))) {
      assertThat(array.run("trigger --tai 1579376200").err()).contains("in the past");
      assertThat(array.run("trigger --tai 1579376359.0000008").out())
          .startsWith("FE235EE700000642");
      array.sender.apply(
          s -> s.boards().forEach(b -> b.shiftClock(1_579_376_359 * SECOND - b.clockNanos())));

      await().until(() -> array.stamped.size() == 2);
      assertThat(array.stamped)
          .extracting(SentTrigger::taiNanos)
          .containsOnly(1_579_376_359 * SECOND + 800);
    }
  }

  @Test
  void aBoardFollowsItsDestinationButNotBeyondLoopback() throws IOException {
    try (EmulatedArray array = new EmulatedArray(directory, 1, s -> s);
        DatagramSocket other = new DatagramSocket(0, EmulatedArray.LOOPBACK)) {
      other.setSoTimeout(30_000);
      array.run("set-port " + other.getLocalPort());
      other.receive(new DatagramPacket(new byte[400], 400));

      // 0.0.0.0 is not on loopback, yet could reach only this machine and the test's own port.
      byte[] word = CommandWord.destinationIp(Addresses.ip(0)).toBytes();
      int commandPort = array.emulator.array().telescopes().get(0).commandPort();
      other.send(new DatagramPacket(word, word.length, EmulatedArray.LOOPBACK, commandPort));
      await().until(() -> !array.warnings.isEmpty());
      assertThat(array.warnings).singleElement().asString().contains("0.0.0.0 is not on loopback");
    }
  }

  @Test
  void statusNamesASilentBoardAndShowsTheOthers() throws IOException {
    try (EmulatedArray array = new EmulatedArray(directory, 3, s -> s)) {
      array.sender.apply(
          s -> {
            s.board(2).silent(true);
            s.board(3).shiftClock(-37 * SECOND);
          });
      CommandResult run = array.run("status --timeout 500ms");

      assertThat(run.status()).isEqualTo(1);
      assertThat(run.err()).contains("no SNMP answer from telescope 2 (127.0.0.1);");
      assertThat(run.out())
          .contains("time_utc", "! 2 127.0.0.1: no answer")
          .containsPattern("! 3 127.0.0.1: its clock is -3[678] s")
          .doesNotContain("! 1");
    }
  }

  @Test
  void watchReadsAgainAndAgain() throws IOException {
    try (EmulatedArray array = new EmulatedArray(directory, 2, s -> s)) {
      assertThat(array.run("status --watch 100ms --count 3 --format jsonl").out().lines())
          .hasSize(6)
          .allMatch(line -> line.contains("\"running\":true"));
    }
  }

  private static JsonNode json(CommandResult run) throws IOException {
    return new ObjectMapper().readTree(run.out());
  }
}
