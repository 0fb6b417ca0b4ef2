package io.ticks.simulator;

import io.ticks.protocol.Bunch;
import io.ticks.protocol.CommandWord;
import io.ticks.protocol.internal.BoardOid;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.snmp4j.smi.Counter32;
import org.snmp4j.smi.Counter64;
import org.snmp4j.smi.Gauge32;
import org.snmp4j.smi.Integer32;
import org.snmp4j.smi.OID;
import org.snmp4j.smi.OctetString;
import org.snmp4j.smi.TimeTicks;
import org.snmp4j.smi.Variable;

/** One board's settings: what its commands change, and what its SNMP agent shows. */
public final class Firmware {
  /** Where the board's bunches go. */
  public interface Route {
    /** With null, they go nowhere. */
    void lead(@Nullable InetSocketAddress destination) throws IOException;
  }

  private static final long CONFIGURED_MAC = 0x02_00_00_00_00_01L;
  private static final int VERSION = 1;
  private static final int LINK_UP = 2;
  private static final long ROUND_TRIP_PICOS = 2_000_000;
  private static final long NANOS_PER_SECOND = 1_000_000_000;
  private static final DateTimeFormatter TAI_TEXT =
      DateTimeFormatter.ofPattern("uuuu-MM-dd-HH:mm:ss", Locale.ROOT).withZone(ZoneOffset.UTC);

  private final SimulatedBoard board;
  private final Route route;
  private long mac;
  private InetAddress ip;
  private int port;

  /** The board sends to {@code first} until it is told otherwise. */
  public Firmware(SimulatedBoard board, InetSocketAddress first, Route route) throws IOException {
    this.board = board;
    this.route = route;
    mac = board.state() == SimulatedBoard.State.RUNNING ? CONFIGURED_MAC : 0;
    ip = first.getAddress();
    port = first.getPort();
    route();
  }

  boolean isReachable() {
    return board.isReachable();
  }

  /** Carries out a command. It fails only for a destination that the board may not send to. */
  public void obey(CommandWord word) throws IOException {
    long value = word.value();
    switch (word.function()) {
      case RUN -> {
        if (value == 0) {
          board.reset();
        } else {
          board.getReady();
        }
      }
      case EXTERNAL_TRIGGER -> board.externalTrigger(word.triggerTimeAfter(board.clockNanos()));
      case THROTTLE ->
          board.throttle(
              value == CommandWord.THROTTLE_OFF
                  ? 0
                  : (value + 1) * CommandWord.THROTTLE_TICK_NANOS);
      case SPI -> board.spi((value & 1) != 0);
      case DESTINATION_MAC -> {
        mac = value;
        route();
      }
      case DESTINATION_IP -> {
        ip = InetAddress.getByAddress(fourBytes(value));
        route();
      }
      case DESTINATION_PORT -> {
        port = (int) value;
        route();
      }
      case UNKNOWN -> {}
    }
  }

  private void route() throws IOException {
    // No host takes a frame for the MAC address that a board has after power-up.
    route.lead(mac == 0 || port == 0 ? null : new InetSocketAddress(ip, port));
  }

  public NavigableMap<OID, Variable> snmpValues(long uptimeNanos) {
    NavigableMap<OID, Variable> values = new TreeMap<>();
    for (BoardOid oid : BoardOid.values()) {
      values.put(new OID(oid.dotted()), value(oid, uptimeNanos));
    }
    return values;
  }

  private Variable value(BoardOid oid, long uptimeNanos) {
    long second = board.clockNanos() / NANOS_PER_SECOND;
    return switch (oid) {
      case CORE_VERSION -> new OctetString("ticks-emulator");
      case TAI_SECONDS -> new Counter64(second);
      case TAI_TEXT -> new OctetString(TAI_TEXT.format(Instant.ofEpochSecond(second)));
      case UPTIME -> new TimeTicks(uptimeNanos / 10_000_000 & 0xFFFF_FFFFL);
      case TEMPERATURE -> new OctetString("40.0000");
      case PLL_STATE -> new Integer32(board.isTimeValid() ? BoardOid.PLL_READY : 1);
      case SERVO_STATE -> new Integer32(board.isTimeValid() ? BoardOid.SERVO_TRACKING : 0);
      case SERVO_OFFSET_PS -> new Integer32(0);
      case ROUND_TRIP_PS -> new Counter64(ROUND_TRIP_PICOS);
      case SERVO_STATE_ERRORS, SERVO_OFFSET_ERRORS, ROUND_TRIP_ERRORS -> new Counter32(0);
      case LINK -> new Integer32(LINK_UP);
      case DESTINATION_IP -> new OctetString(ip.getAddress());
      case DESTINATION_MAC_HIGH -> new OctetString(fourBytes(mac >>> 16));
      case DESTINATION_MAC_LOW -> new OctetString(fourBytes(mac << 16));
      case DESTINATION_PORT -> new Gauge32(port);
      case READOUT_COUNTER -> new Gauge32(board.readoutCounter());
      case BUSY_COUNTER -> new Gauge32(board.busyCounter());
      case STATUS -> new OctetString(fourBytes(status()));
      case THROTTLE ->
          new Gauge32(
              board.throttleNanos() == 0
                  ? CommandWord.THROTTLE_OFF
                  : board.throttleNanos() / CommandWord.THROTTLE_TICK_NANOS - 1);
    };
  }

  private int status() {
    return BoardOid.THROTTLE_IMPLEMENTED_BIT
        | (board.isTimeValid() ? BoardOid.TIME_VALID_BIT : 0)
        | (board.isSpiOn() ? BoardOid.SPI_ON_BIT : 0)
        | (board.state() == SimulatedBoard.State.RUNNING ? BoardOid.RUNNING_BIT : 0)
        | VERSION << BoardOid.FIRMWARE_VERSION_SHIFT
        | Bunch.KNOWN_FORMAT_VERSION << BoardOid.FORMAT_VERSION_SHIFT;
  }

  private static byte[] fourBytes(long value) {
    return ByteBuffer.allocate(Integer.BYTES).putInt((int) value).array();
  }
}
