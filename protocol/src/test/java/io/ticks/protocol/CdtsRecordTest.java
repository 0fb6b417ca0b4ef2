package io.ticks.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

class CdtsRecordTest {
  @Test
  void everyFieldIsLittleEndianButTheAddress() throws UnknownHostException {
    assertThat(hex(0b1_10100101_0000010, true, true, false))
        .isEqualTo(
            "0807060504030201"
                + "7f000215"
                + "f4f3f2f1"
                + "14131211"
                + "22210000"
                + "34333203"
                + "02"
                + "43"
                + "a5"
                + "17"
                + "02010304");
  }

  @Test
  void theBusyFlagIsApartFromTheSpiBusyBit() throws UnknownHostException {
    assertThat(hex(0x00FF, false, false, true).substring(56, 62)).isEqualTo("7f" + "80" + "01");
  }

  private static String hex(int spi, boolean timeValid, boolean running, boolean busy)
      throws UnknownHostException {
    Inet4Address address = (Inet4Address) InetAddress.getByName("127.0.2.21");
    ByteBuffer out = ByteBuffer.allocate(CdtsRecord.BYTES);
    new CdtsRecord(
            0x0102030405060708L,
            address,
            0xF1F2F3F4L,
            0x11121314,
            0x2122,
            0x03323334,
            spi,
            timeValid,
            running,
            busy,
            23)
        .put(out, 0x0102, 3, 4);
    assertThat(out.hasRemaining()).isFalse();
    assertThat(out.order()).isEqualTo(ByteOrder.BIG_ENDIAN);
    return HexFormat.of().formatHex(out.array());
  }
}
