package io.ticks.control;

import io.ticks.protocol.LeapSeconds;
import io.ticks.protocol.internal.BoardOid;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.snmp4j.smi.Counter64;
import org.snmp4j.smi.Integer32;
import org.snmp4j.smi.IpAddress;
import org.snmp4j.smi.OctetString;
import org.snmp4j.smi.UnsignedInteger32;
import org.snmp4j.smi.Variable;

/**
 * What a board answered over SNMP. A value is null if it is missing or has an unusable type.
 *
 * @param clockReadAt the host's clock when the board gave its TAI second
 */
record SnmpReading(Map<BoardOid, Variable> values, Instant clockReadAt) {
  /** Any integer type, or a big-endian octet string. */
  @Nullable Long number(BoardOid oid) {
    Variable value = values.get(oid);
    if (value instanceof Integer32 signed) {
      // Real counters pass 2^31, and are never negative.
      return Integer.toUnsignedLong(signed.getValue());
    }
    if (value instanceof UnsignedInteger32 || value instanceof Counter64) {
      return value.toLong();
    }
    byte[] bytes = bytes(value);
    if (bytes.length == 0 || bytes.length > Long.BYTES) {
      return null;
    }
    long number = 0;
    for (byte next : bytes) {
      number = number << 8 | (next & 0xFF);
    }
    return number;
  }

  /** A number in two's complement, of the width in which it came. */
  @Nullable Long signedNumber(BoardOid oid) {
    Long number = number(oid);
    Variable value = values.get(oid);
    int bits =
        value instanceof OctetString octets
            ? 8 * octets.length()
            : value instanceof Counter64 ? 64 : 32;
    return number == null ? null : (Long) (number << (64 - bits) >> (64 - bits));
  }

  @Nullable String text(BoardOid oid) {
    Variable value = values.get(oid);
    if (value instanceof OctetString octets) {
      return new String(octets.getValue(), StandardCharsets.UTF_8).replace("\0", "").strip();
    }
    return value == null ? null : value.toString();
  }

  /** One bit of the status word. */
  @Nullable Boolean flag(int bit) {
    Long status = number(BoardOid.STATUS);
    return status == null ? null : (status & bit) != 0;
  }

  @Nullable Long mac() {
    Long high = number(BoardOid.DESTINATION_MAC_HIGH);
    Long low = number(BoardOid.DESTINATION_MAC_LOW);
    if (high == null || low == null) {
      return null;
    }
    boolean padded = bytes(values.get(BoardOid.DESTINATION_MAC_LOW)).length != 2;
    return (high & 0xFFFF_FFFFL) << 16 | ((padded ? low >>> 16 : low) & 0xFFFF);
  }

  /** The board's clock, if it fits the 32 bits that stamps have. */
  @Nullable Long taiSeconds() {
    Long seconds = number(BoardOid.TAI_SECONDS);
    return seconds != null && seconds >>> 32 == 0 ? seconds : null;
  }

  /** The board's clock less the host's, good to a second. */
  @Nullable Long clockOffsetSeconds(LeapSeconds table) {
    Long seconds = taiSeconds();
    return seconds == null ? null : seconds - table.taiNanos(clockReadAt) / 1_000_000_000;
  }

  private static byte[] bytes(@Nullable Variable value) {
    if (value instanceof IpAddress address) {
      return address.toByteArray();
    }
    return value instanceof OctetString octets ? octets.getValue() : new byte[0];
  }
}
