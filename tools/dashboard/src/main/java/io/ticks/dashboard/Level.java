package io.ticks.dashboard;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** How much attention something needs, in rising order. */
enum Level {
  OK,
  UNKNOWN,
  WARNING,
  FAULT;

  @JsonValue
  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
