package io.ticks.cli.internal.board;

import io.ticks.cli.internal.InputException;
import io.ticks.cli.internal.board.Conversation.Order;
import io.ticks.cli.internal.option.Quantities;
import io.ticks.protocol.CommandWord;
import java.math.BigDecimal;
import java.net.Inet4Address;
import picocli.CommandLine.TypeConversionException;

/** Turns what an operator types into orders, or refuses it. */
final class Orders {
  static final Order RESET = new Order(CommandWord.reset(), "reset");
  static final Order GET_READY = new Order(CommandWord.getReady(), "get-ready");

  private Orders() {}

  static Order mac(long mac) {
    return new Order(CommandWord.destinationMac(mac), "set-mac " + Addresses.formatMac(mac));
  }

  static Order ip(Inet4Address address) {
    return new Order(CommandWord.destinationIp(address), "set-ip " + address.getHostAddress());
  }

  static Order port(int port) {
    return new Order(
        CommandWord.destinationPort(Addresses.port("the destination port", port)),
        "set-port " + port);
  }

  static Order spi(String text) {
    boolean on = text.equalsIgnoreCase("on");
    if (!on && !text.equalsIgnoreCase("off")) {
      throw new InputException("SPI is 'on' or 'off', not '" + text + "'.");
    }
    return new Order(CommandWord.spi(on), on ? "spi on" : "spi off");
  }

  static Order throttle(String text) {
    CommandWord word;
    try {
      word =
          text.equalsIgnoreCase("off")
              ? CommandWord.throttleOff()
              : CommandWord.throttle(Quantities.duration(text).toNanos());
    } catch (TypeConversionException | IllegalArgumentException e) {
      throw new InputException(e.getMessage() + "; give a throttle such as 200us, or 'off'.", e);
    }
    return new Order(word, "throttle " + throttleText(word.value()));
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
