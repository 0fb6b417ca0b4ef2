package io.ticks.cli.internal.board;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.cli.CommandResult;
import io.ticks.simulator.SimulatedBoard;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.DatagramSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code board check} and {@code board trigger --verify}, through real sockets. */
class BenchCommandsTest {
  @TempDir Path directory;

  @Test
  void aCheckPrintsItsFindingsAndSavesEveryTriggerThatItSaw() throws IOException {
    Path capture = directory.resolve("check.pcap");
    try (EmulatedArray array = new EmulatedArray(directory, 1, s -> s.fromPowerUp(true))) {
      array.receivers.forEach(DatagramSocket::close);

      CommandResult run = answering("y\n", array, "check --out " + capture);

      // The points that rest on the host's timing are left to the tests on simulated time.
      assertThat(run.out())
          .as(run.err())
          .contains(
              "agrees     Commands go most significant byte first",
              "agrees     The board echoes",
              "agrees     SNMP serves",
              "agrees     Full counters",
              "not shown  A throttle of 0 has no effect: needs random triggers");
      assertThat(run.status()).isEqualTo(run.out().contains("differs") ? 1 : 0);
      assertThat(array.sender.<SimulatedBoard.State>get(s -> s.board(1).state()))
          .isEqualTo(SimulatedBoard.State.STANDBY);
      CommandResult decoded = CommandResult.ticks("decode", capture, "--format", "jsonl");
      assertThat(decoded.out()).hasLineCount(array.stamped.size());
      assertThat(decoded.err()).doesNotContain("rejected");
    }
  }

  @Test
  void aCheckLeavesTheBoardAloneUnlessItMayAndCanGoOn() throws IOException {
    String check = "check --out " + directory.resolve("check.pcap");
    try (EmulatedArray array = new EmulatedArray(directory, 2, s -> s)) {
      assertThat(array.run(check).err()).contains("--only");
      assertThat(answering("", array, "--only 1 " + check).err()).contains("Go on?", "--yes");
      assertThat(answering("no\n", array, "--only 1 " + check).status()).isEqualTo(2);
      assertThat(array.run("--only 1 " + check + " --yes").err()).contains("stop the receiver");
      assertThat(array.run("--only 1 check --yes --out " + directory).err()).contains("exists");

      assertThat(array.sender.<SimulatedBoard.State>get(s -> s.board(1).state()))
          .isEqualTo(SimulatedBoard.State.RUNNING);
      assertThat(directory.resolve("check.pcap")).doesNotExist();
    }
  }

  @Test
  void verifyGivesEachBoardsErrorAndNamesOneThatStampsNothing() throws IOException {
    try (EmulatedArray array = new EmulatedArray(directory, 3, s -> s.rateHz(0))) {
      array.receivers.forEach(DatagramSocket::close);
      array.sender.apply(s -> s.board(2).shiftNextStamp(30));

      CommandResult run = array.run("--only 1,2 trigger --verify --count 3");

      assertThat(run.out().lines())
          .as(run.err())
          .containsExactly(
              "telescope 1 (127.0.0.1): 3 of 3 stamped, mean error +0.00 ns, spread 0.00 ns, from +0 to +0 ns",
              "telescope 2 (127.0.0.1): 3 of 3 stamped, mean error +10.00 ns, spread 17.32 ns, from +0 to +30 ns");
      assertThat(run.status()).isZero();

      array.sender.apply(s -> s.board(3).reset());
      run = array.run("--only 3 trigger --verify --in 500ms --timeout 1s");

      assertThat(run.out()).contains("telescope 3 (127.0.0.1): 0 of 1 stamped");
      assertThat(run.err()).contains("did not stamp every trigger");
      assertThat(run.status()).isEqualTo(1);
    }
  }

  private static CommandResult answering(String typed, EmulatedArray array, String arguments) {
    InputStream keyboard = System.in;
    System.setIn(new ByteArrayInputStream(typed.getBytes(StandardCharsets.UTF_8)));
    try {
      return array.run(arguments);
    } finally {
      System.setIn(keyboard);
    }
  }
}
