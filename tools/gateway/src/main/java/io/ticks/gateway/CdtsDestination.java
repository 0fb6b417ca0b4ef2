package io.ticks.gateway;

import io.ticks.errors.InputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where software listens for CDTS records. */
public record CdtsDestination(String host, int port) {
  private static final Pattern HOST_PORT = Pattern.compile("(\\[[^]]+]|[^:\\s]+):(\\d{1,5})");

  /** Reads {@code HOST:PORT}. */
  public static CdtsDestination parse(String to) {
    Matcher parts = HOST_PORT.matcher(to);
    int port = parts.matches() ? Integer.parseInt(parts.group(2)) : 0;
    if (port < 1 || port > 0xFFFF) {
      throw new InputException("--to: '" + to + "' is not HOST:PORT with a port from 1 to 65535.");
    }
    return new CdtsDestination(parts.group(1), port);
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }
}
