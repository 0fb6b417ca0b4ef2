package io.ticks.control;

import io.ticks.protocol.CommandWord;
import java.math.BigDecimal;
import java.net.Inet4Address;
import java.time.Duration;

/** A command word, and what it means to an operator. */
public record BoardRequest(CommandWord word, String meaning) {
  static final BoardRequest RESET = new BoardRequest(CommandWord.reset(), "reset");
  static final BoardRequest GET_READY = new BoardRequest(CommandWord.getReady(), "get-ready");

  public static BoardRequest mac(long mac) {
    return new BoardRequest(CommandWord.destinationMac(mac), "set-mac " + Addresses.formatMac(mac));
  }

  public static BoardRequest ip(Inet4Address address) {
    return new BoardRequest(
        CommandWord.destinationIp(address), "set-ip " + address.getHostAddress());
  }

  public static BoardRequest port(int port) {
    return new BoardRequest(
        CommandWord.destinationPort(Addresses.port("the destination port", port)),
        "set-port " + port);
  }

  public static BoardRequest spi(boolean on) {
    return new BoardRequest(CommandWord.spi(on), on ? "spi on" : "spi off");
  }

  public static BoardRequest throttleOff() {
    return throttle(CommandWord.throttleOff());
  }

  /** Throws {@link IllegalArgumentException} for a time that the board's register cannot hold. */
  public static BoardRequest throttle(Duration time) {
    return throttle(CommandWord.throttle(time.toNanos()));
  }

  private static BoardRequest throttle(CommandWord word) {
    return new BoardRequest(word, "throttle " + throttleText(word.value()));
  }

  /** A throttle's register as it would be typed. */
  static String throttleText(long ticks) {
    if (ticks == CommandWord.THROTTLE_OFF) {
      return "off";
    }
    long nanos = (ticks + 1) * CommandWord.THROTTLE_TICK_NANOS;
    return BigDecimal.valueOf(nanos, 3).stripTrailingZeros().toPlainString() + "us";
  }
}
