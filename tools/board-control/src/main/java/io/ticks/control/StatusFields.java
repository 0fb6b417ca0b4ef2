package io.ticks.control;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ticks.protocol.LeapSeconds;
import io.ticks.protocol.internal.BoardOid;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A board's SNMP values under the names that {@code board status} shows. */
final class StatusFields {
  // A clock before 2000 was never set, and gives the time since the switch booted.
  private static final long YEAR_2000_SECONDS = 946_684_800;
  private static final String NOT_TRACKING = "not tracking";

  private StatusFields() {}

  static ObjectNode of(BoardEndpoint board, @Nullable SnmpReading reading, LeapSeconds table) {
    ObjectNode fields = JsonNodeFactory.instance.objectNode();
    fields.put("telescope_id", board.telescopeId());
    fields.put("address", board.address().getHostAddress());
    fields.put("answered", reading != null);
    if (reading != null) {
      putState(fields, reading);
      putTime(fields, reading, table);
      putSettings(fields, reading);
      putWhiteRabbit(fields, reading);
    }
    warnings(fields).forEach(fields.putArray("warnings")::add);
    return fields;
  }

  private static void putState(ObjectNode fields, SnmpReading reading) {
    fields.put("running", reading.flag(BoardOid.RUNNING_BIT));
    fields.put("time_valid", reading.flag(BoardOid.TIME_VALID_BIT));
    fields.put("link", text(reading.number(BoardOid.LINK), StatusFields::link));
    fields.put("readout_counter", reading.number(BoardOid.READOUT_COUNTER));
    fields.put("busy_counter", reading.number(BoardOid.BUSY_COUNTER));
    fields.put("temperature_c", reading.text(BoardOid.TEMPERATURE));
    fields.put("status_word", text(reading.number(BoardOid.STATUS), "0x%08X"::formatted));
  }

  private static void putTime(ObjectNode fields, SnmpReading reading, LeapSeconds table) {
    Long seconds = reading.taiSeconds();
    Long uptime = reading.number(BoardOid.UPTIME);
    fields.put(
        "time_utc",
        text(seconds, s -> table.formatUtc(s * 1_000_000_000).replace(".000000000", "")));
    fields.put("tai_seconds", seconds);
    fields.put("tai_text", reading.text(BoardOid.TAI_TEXT));
    fields.put("clock_offset_s", reading.clockOffsetSeconds(table));
    fields.put(
        "counts_from_boot", seconds == null ? null : (Boolean) (seconds < YEAR_2000_SECONDS));
    fields.put("uptime_s", uptime == null ? null : (Long) (uptime / 100));
  }

  private static void putSettings(ObjectNode fields, SnmpReading reading) {
    Long status = reading.number(BoardOid.STATUS);
    Long throttle = reading.number(BoardOid.THROTTLE);
    fields.put(
        "destination_ip",
        text(
            reading.number(BoardOid.DESTINATION_IP),
            bits -> Addresses.ip(bits.intValue()).getHostAddress()));
    fields.put("destination_port", reading.number(BoardOid.DESTINATION_PORT));
    fields.put("destination_mac", text(reading.mac(), Addresses::formatMac));
    fields.put("spi_on", reading.flag(BoardOid.SPI_ON_BIT));
    fields.put("throttle", text(throttle, StatusFields::throttle));
    fields.put("throttle_ticks", throttle);
    fields.put("throttle_implemented", reading.flag(BoardOid.THROTTLE_IMPLEMENTED_BIT));
    fields.put(
        "firmware_version",
        status == null ? null : (Long) (status >>> BoardOid.FIRMWARE_VERSION_SHIFT & 0xFF));
    fields.put(
        "format_version", text(status, word -> version(word >>> BoardOid.FORMAT_VERSION_SHIFT)));
    fields.put("core_version", reading.text(BoardOid.CORE_VERSION));
  }

  private static void putWhiteRabbit(ObjectNode fields, SnmpReading reading) {
    Long servo = reading.number(BoardOid.SERVO_STATE);
    Long pll = reading.number(BoardOid.PLL_STATE);
    fields.put("clock", clock(servo, pll));
    fields.put("servo_state", servo);
    fields.put("pll_state", pll);
    fields.put("servo_offset_ps", reading.signedNumber(BoardOid.SERVO_OFFSET_PS));
    fields.put("round_trip_ps", reading.number(BoardOid.ROUND_TRIP_PS));
    fields.put("servo_state_errors", reading.number(BoardOid.SERVO_STATE_ERRORS));
    fields.put("servo_offset_errors", reading.number(BoardOid.SERVO_OFFSET_ERRORS));
    fields.put("round_trip_errors", reading.number(BoardOid.ROUND_TRIP_ERRORS));
  }

  private static @Nullable String clock(@Nullable Long servo, @Nullable Long pll) {
    if (pll != null && pll != BoardOid.PLL_READY) {
      return NOT_TRACKING + ": the PLL is not ready";
    }
    return text(
        servo,
        state ->
            state == BoardOid.SERVO_TRACKING
                ? "tracking"
                : NOT_TRACKING + ": the servo has not settled");
  }

  /** No bunch can fill within the one tick that 0 stands for, so it holds nothing back. */
  private static String throttle(long ticks) {
    return ticks == 0 ? "off" : BoardRequest.throttleText(ticks);
  }

  private static List<String> warnings(ObjectNode fields) {
    List<String> warnings = new ArrayList<>();
    long offset = fields.path("clock_offset_s").asLong();
    if (!fields.path("answered").asBoolean()) {
      warnings.add("no answer");
    }
    if (!fields.path("time_valid").asBoolean(true)) {
      warnings.add("its time is not valid; check the White Rabbit link");
    }
    if (fields.path("clock").asText().startsWith(NOT_TRACKING)) {
      warnings.add(
          "its clock is not tracking White Rabbit, so its stamps may drift; wait a minute, then check the fibre and the switch");
    }
    if (fields.path("counts_from_boot").asBoolean()) {
      warnings.add("its clock counts from boot; set up NTP on the White Rabbit switch");
    } else if (Math.abs(offset) > 1) {
      warnings.add("its clock is " + offset + " s from this host's; check NTP on both");
    }
    if (fields.path("destination_mac").asText().equals(Addresses.formatMac(0))) {
      warnings.add("its destination MAC is not set, so nothing arrives; run 'start'");
    }
    return warnings;
  }

  private static String link(long state) {
    if (state == 2) {
      return "up";
    }
    return state == 1 ? "down" : "unknown";
  }

  private static String version(long bits) {
    return (bits >>> 4 & 0xF) + "." + (bits & 0xF);
  }

  private static @Nullable String text(@Nullable Long value, Function<Long, String> format) {
    return value == null ? null : format.apply(value);
  }
}
