package io.ticks.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.ticks.protocol.CommandWord.Function;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.HexFormat;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class CommandWordTest {
  private static final long SECOND = 1_000_000_000;

  @Test
  void theWordsAreThoseOfTheManual() throws UnknownHostException {
    Inet4Address ip = (Inet4Address) InetAddress.getByAddress(new byte[] {10, 10, 3, (byte) 250});

    assertWord(CommandWord.getReady(), "FFFFFFFFFFFFFFF0", Function.RUN);
    assertWord(CommandWord.reset(), "FFFFFFFFFFFFFF00", Function.RUN);
    assertWord(
        CommandWord.destinationMac(0x6805CA3A8F28L), "FFF6805CA3A8F281", Function.DESTINATION_MAC);
    assertWord(
        CommandWord.externalTrigger(1_579_376_359 * SECOND + 800),
        "FE235EE700000642",
        Function.EXTERNAL_TRIGGER);
    assertWord(CommandWord.throttle(200_000), "FFFFFFFFFFF30D33", Function.THROTTLE);
    assertWord(CommandWord.throttleOff(), "FFFFFFFFFFFFFFF3", Function.THROTTLE);
    assertWord(CommandWord.destinationIp(ip), "FFFFFFF0A0A03FA4", Function.DESTINATION_IP);
    assertWord(CommandWord.spi(true), "FFFFFFFFFFFFFF15", Function.SPI);
    assertWord(CommandWord.spi(false), "FFFFFFFFFFFFFF05", Function.SPI);
    assertWord(CommandWord.destinationPort(55_000), "FFFFFFFFFFFD6D86", Function.DESTINATION_PORT);
    assertWord(new CommandWord(0xF), "000000000000000F", Function.UNKNOWN);
  }

  @Test
  void theLongestThrottleIsNotTakenForOff() {
    assertThat(CommandWord.throttle(1_048_560).value()).isEqualTo(0xFFFE);
    assertThat(CommandWord.throttle(16).value()).isZero();
    assertThatIllegalArgumentException().isThrownBy(() -> CommandWord.throttle(1_048_561));
    assertThatIllegalArgumentException().isThrownBy(() -> CommandWord.throttle(15));
  }

  @Test
  void aValueThatDoesNotFitIsRefused() {
    assertThatIllegalArgumentException().isThrownBy(() -> CommandWord.destinationPort(0));
    assertThatIllegalArgumentException().isThrownBy(() -> CommandWord.destinationPort(65_536));
    assertThatIllegalArgumentException().isThrownBy(() -> CommandWord.destinationMac(1L << 48));
    assertThatIllegalArgumentException().isThrownBy(() -> CommandWord.externalTrigger(SECOND + 4));
    assertThatIllegalArgumentException().isThrownBy(() -> CommandWord.externalTrigger(-8));
  }

  @Test
  void aTriggerTimeComesBackFromItsBitsWithinTheirRange() {
    long range = CommandWord.TRIGGER_RANGE_SECONDS * SECOND;
    SplittableRandom random = new SplittableRandom(6);
    for (int i = 0; i < 10_000; i++) {
      long time = random.nextLong(range, 4_000_000_000L * SECOND) / 8 * 8;
      CommandWord word = CommandWord.externalTrigger(time);

      assertThat(word.triggerTimeAfter(time - random.nextLong(1, range))).isEqualTo(time);
      assertThat(word.triggerTimeAfter(time)).isEqualTo(time + range);
    }
    assertThat(new CommandWord(0xFFFFFFFF_FFFFFFF2L).triggerTimeAfter(0)).isEqualTo(Long.MAX_VALUE);
  }

  private static void assertWord(CommandWord word, String hex, Function function) {
    assertThat(word.toBytes()).isEqualTo(HexFormat.of().parseHex(hex));
    assertThat(word).hasToString(hex);
    assertThat(word.function()).isEqualTo(function);
  }
}
