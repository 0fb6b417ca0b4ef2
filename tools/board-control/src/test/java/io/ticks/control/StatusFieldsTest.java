package io.ticks.control;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ticks.protocol.LeapSeconds;
import io.ticks.protocol.internal.BoardOid;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.snmp4j.smi.Counter64;
import org.snmp4j.smi.Gauge32;
import org.snmp4j.smi.Integer32;
import org.snmp4j.smi.OctetString;
import org.snmp4j.smi.Variable;

class StatusFieldsTest {
  @ParameterizedTest
  @CsvSource({
    "4, 8, tracking, 0",
    "4, , tracking, 0",
    "3, 8, not tracking: the servo has not settled, 1",
    "4, 6, not tracking: the PLL is not ready, 1",
    ", 8, , 0",
    ", , , 0"
  })
  void itSaysInWordsWhetherTheClockIsTracking(
      Integer servo, Integer pll, String words, int warnings) {
    Map<BoardOid, Variable> values = new HashMap<>();
    values.put(BoardOid.SERVO_STATE, servo == null ? null : new Integer32(servo));
    values.put(BoardOid.PLL_STATE, pll == null ? null : new Integer32(pll));
    ObjectNode fields = fields(values);
    assertThat(fields.get("clock").textValue()).isEqualTo(words);
    assertThat(fields.get("warnings").size()).isEqualTo(warnings);
  }

  @Test
  void aNegativeOffsetKeepsItsSignInEveryType() {
    for (Variable offset :
        List.of(
            new Integer32(-12),
            new Gauge32(0xFFFF_FFF4L),
            new Counter64(-12),
            OctetString.fromHexString("ff:ff:ff:f4"))) {
      assertThat(fields(Map.of(BoardOid.SERVO_OFFSET_PS, offset)).get("servo_offset_ps").asLong())
          .isEqualTo(-12);
    }
  }

  @ParameterizedTest
  @CsvSource({"0, off", "1, 0.032us", "12499, 200us", "65535, off"})
  void aThrottleThatHoldsNothingBackIsOff(long register, String shown) {
    ObjectNode fields = fields(Map.of(BoardOid.THROTTLE, new Gauge32(register)));
    assertThat(fields.get("throttle").asText()).isEqualTo(shown);
    assertThat(fields.get("throttle_ticks").asLong()).isEqualTo(register);
  }

  private static ObjectNode fields(Map<BoardOid, Variable> values) {
    BoardEndpoint board = new BoardEndpoint(1, Addresses.ip("127.0.0.1"), 1, 1, 1);
    return StatusFields.of(board, new SnmpReading(values, Instant.EPOCH), LeapSeconds.builtIn());
  }
}
