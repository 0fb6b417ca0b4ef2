package io.ticks.cli.internal.board;

import io.ticks.protocol.CommandWord;
import java.math.BigDecimal;
import java.net.Inet4Address;
import java.time.Duration;

/** A command word, and what it means to an operator. */
public record Orders(CommandWord word, String meaning) {
  static final Orders RESET = new Orders(CommandWord.reset(), "reset");
  static final Orders GET_READY = new Orders(CommandWord.getReady(), "get-ready");

  static Orders mac(long mac) {
    return new Orders(CommandWord.destinationMac(mac), "set-mac " + Addresses.formatMac(mac));
  }

  static Orders ip(Inet4Address address) {
    return new Orders(CommandWord.destinationIp(address), "set-ip " + address.getHostAddress());
  }

  static Orders port(int port) {
    return new Orders(
        CommandWord.destinationPort(Addresses.port("the destination port", port)),
        "set-port " + port);
  }

  static Orders spi(boolean on) {
    return new Orders(CommandWord.spi(on), on ? "spi on" : "spi off");
  }

  static Orders throttleOff() {
    return throttle(CommandWord.throttleOff());
  }

  /** Throws {@link IllegalArgumentException} for a time that the board's register cannot hold. */
  static Orders throttle(Duration time) {
    return throttle(CommandWord.throttle(time.toNanos()));
  }

  private static Orders throttle(CommandWord word) {
    return new Orders(word, "throttle " + throttleText(word.value()));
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
