package io.ticks.cli.internal.board;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.array.ArrayFile;
import io.ticks.cli.CommandResult;
import io.ticks.control.Addresses;
import io.ticks.errors.InputException;
import io.ticks.protocol.Bunch;
import io.ticks.protocol.BunchDecoder;
import io.ticks.simulator.Simulation;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.TruthRule;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulateCommandTest {
  @TempDir Path directory;

  @Test
  void itSendsWhatItReportsAndWritesWhereItsBoardsListen() throws Exception {
    try (DatagramChannel one = receiver();
        DatagramChannel two = receiver()) {
      Path array = array("1,127.0.0.1," + port(one) + "\n2,127.0.0.1," + port(two));
      Path written = directory.resolve("written.csv");
      CommandResult run =
          CommandResult.ticks(
              "simulate",
              "--array",
              array,
              "--duration",
              "300ms",
              "--seed",
              5,
              "--write-array",
              written);
      Scenario same = new Scenario(ArrayFile.read(array)).seed(5).duration(Duration.ofMillis(300));

      assertThat(run.status()).as(run.err()).isZero();
      assertThat(run.out())
          .containsPattern("triggers sent +" + (triggers(one) + triggers(two)) + "\n")
          .containsPattern(
              "true coincidences +"
                  + Simulation.truthOf(same, TruthRule.window(400)).coincidences()
                  + "\n");
      assertThat(ArrayFile.read(written).telescopes().stream().map(t -> t.commandPort()).distinct())
          .hasSize(2);
    }
  }

  @Test
  void boardsSendNothingAfterPowerUp() throws IOException {
    try (DatagramChannel receiver = receiver()) {
      CommandResult run =
          CommandResult.ticks(
              "simulate",
              "--array",
              array("1,127.0.0.1," + port(receiver)),
              "--duration",
              "100ms",
              "--power-up");

      assertThat(run.status()).isZero();
      assertThat(receiver.receive(ByteBuffer.allocate(400))).isNull();
    }
  }

  @Test
  void itRefusesARateTooHighAndOverwritingItsInput() throws IOException {
    try (DatagramChannel receiver = receiver()) {
      Path array = array("1,127.0.0.1," + port(receiver));
      assertThat(refusal(array, "--rate", "2MHz")).contains("1MHz");
      assertThat(refusal(array, "--write-array", array)).contains("overwrite");
    }
  }

  @Test
  void aFaultThatCannotBePlayedIsRefusedByName() throws IOException {
    Path array = array("1,127.0.0.1,50001");
    assertThat(faultRefusal(array, "--silence", "2")).contains("--silence 2", "no telescope 2");
    assertThat(faultRefusal(array, "--loss", "1=5")).contains("3=5%");
    assertThat(faultRefusal(array, "--loss", "all=101%")).contains("at most 100%");
    assertThat(faultRefusal(array, "--lost-lock", "1@2s..1s")).contains("end after it starts");
    assertThat(faultRefusal(array, "--clock-step", "1=1us@9s")).contains("the run would end");
    assertThat(faultRefusal(array, "--clock-step", "1=1")).contains("not a duration");
  }

  @Test
  void aSilenceThatEndsHidesOnlyItsOwnTriggers() throws Exception {
    try (DatagramChannel receiver = receiver()) {
      CommandResult run =
          CommandResult.ticks(
              "simulate",
              "--array",
              array("1,127.0.0.1," + port(receiver)),
              "--true-sky",
              "--duration",
              "300ms",
              "--silence",
              "1@0.1s..0.2s");

      assertThat(run.out()).containsPattern("triggers sent +1[2-4]\\d\\d\n");
      assertThat((long) triggers(receiver)).isBetween(800L, 1020L);
    }
  }

  private static String faultRefusal(Path array, String option, String value) {
    CommandResult run =
        CommandResult.ticks("simulate", "--duration", "5s", "--array", array, option, value);
    assertThat(run.status()).isEqualTo(2);
    return run.err();
  }

  @Test
  void theRefusalOfOtherAddressesNamesTheFlag() {
    assertThatThrownBy(() -> SimulateCommand.requireLoopback(Addresses.ip(0)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("--allow-remote");
  }

  private static String refusal(Path array, String option, Object value) {
    CommandResult run =
        CommandResult.ticks(
            "simulate", "--power-up", "--duration", "0s", "--array", array, option, value);
    assertThat(run.status()).isEqualTo(2);
    return run.err();
  }

  private Path array(String rows) throws IOException {
    return Files.writeString(directory.resolve("array.csv"), "telescope_id,address,port\n" + rows);
  }

  private static DatagramChannel receiver() throws IOException {
    DatagramChannel channel = DatagramChannel.open();
    channel.bind(new InetSocketAddress(EmulatedArray.LOOPBACK, 0)).configureBlocking(false);
    return channel;
  }

  private static int port(DatagramChannel channel) {
    return channel.socket().getLocalPort();
  }

  private static int triggers(DatagramChannel channel) throws Exception {
    ByteBuffer buffer = ByteBuffer.allocate(Bunch.MAX_BYTES);
    Bunch bunch = new Bunch();
    int triggers = 0;
    while (channel.receive(buffer.clear()) != null) {
      BunchDecoder.decode(buffer.array(), 0, buffer.position(), bunch);
      triggers += bunch.size();
    }
    return triggers;
  }
}
